MVN ?= mvn
MAVEN = $(MVN) --batch-mode --no-transfer-progress
JAR = target/routeslip.jar
SOURCES = pom.xml $(shell find src/main db templates static)

.PHONY: check preview run build test bench soak lint-bench pictures format clean

run: $(JAR)
	java -cp $(JAR) dev.routeslip.cli.ClassArchive target/classes.jsa
	java -XX:SharedArchiveFile=target/classes.jsa -jar $(JAR) serve --demo

build: $(JAR)

$(JAR): $(SOURCES)
	$(MAVEN) --quiet -Dmaven.test.skip=true clean package

test:
	ROUTESLIP_BROWSER="$$(.ci/find-browser)" ROUTESLIP_PGBOUNCER="$$(.ci/find-program pgbouncer pgbouncer)" ROUTESLIP_CLAMD_PROGRAM="$$(.ci/find-program clamd clamav-daemon)" ROUTESLIP_GPG="$$(.ci/find-program gpg gpg)" ROUTESLIP_PDFSIG="$$(.ci/find-program pdfsig poppler-utils)" $(MAVEN) -Plint clean spotless:check verify

# The quick part of `make test`: no browser, no PostgreSQL and no jar.
check:
	$(MAVEN) --quiet -Plint clean spotless:check test-compile surefire:test -DexcludedGroups=slow

# The working folder comes first on the class path, so its templates/ and static/ win over the jar's.
preview: $(JAR)
	java -Drouteslip.preview=true -cp .:$(JAR) dev.routeslip.cli.Main serve --demo

# PARTS picks some of: flows queue pages load export start limits paperwork builder campaign pdf libreforms
# The part `start` compares with release 0.1.0, which is built from the git history.
bench:
	$(MAVEN) --quiet -Plint,bench -DskipTests clean package
ifneq ($(filter start,$(or $(PARTS),start)),)
	mkdir target/released && git archive 68924cb | tar -x -C target/released
	cd target/released && $(MAVEN) --quiet -Dmaven.test.skip=true package
endif
	java -Xms1g -Xmx1g -XX:+UseSerialGC -cp "target/classes:target/test-classes:$$(cat target/bench.classpath)" dev.routeslip.bench.Bench $(PARTS)

# Takes about an hour. KILLS and DATABASES make it shorter.
KILLS ?= 200
DATABASES ?= sqlite postgresql
soak:
	$(MAVEN) --quiet -Plint,bench -DskipTests clean package
	java -cp "target/classes:target/test-classes:$$(cat target/bench.classpath)" dev.routeslip.bench.Soak $(KILLS) $(DATABASES)

# After `make test`, which has compiled what the benchmark builds on.
lint-bench:
	$(MAVEN) --quiet -Plint,bench compiler:testCompile@bench

# Rewrites docs/pictures, from the browser tests of the README and the tutorial.
# The pages use the font Inter where it is installed (Debian: fonts-inter), so install it first.
pictures:
	ROUTESLIP_BROWSER="$$(.ci/find-browser)" $(MAVEN) --quiet test-compile surefire:test -Dpictures -Dtest='ReadmeStoriesTest,TutorialStoriesTest'

format:
	$(MAVEN) --quiet spotless:apply

clean:
	$(MAVEN) --quiet clean
