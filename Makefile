MVN ?= mvn
MAVEN = $(MVN) --batch-mode --no-transfer-progress
JAR = target/routeslip.jar
SOURCES = pom.xml $(shell find src/main db templates static)

.PHONY: run build test format clean

run: $(JAR)
	java -jar $(JAR) serve --demo

build: $(JAR)

$(JAR): $(SOURCES)
	$(MAVEN) --quiet -Dmaven.test.skip=true clean package

test:
	ROUTESLIP_BROWSER="$$(.ci/find-browser)" $(MAVEN) -Plint clean spotless:check verify

format:
	$(MAVEN) --quiet spotless:apply

clean:
	$(MAVEN) --quiet clean
