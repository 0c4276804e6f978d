package dev.routeslip.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The message bundles, one for each language of the interface. */
public final class Bundles {
  public static final List<String> LANGUAGES = List.of("en", "ar");

  private static final Map<String, Properties> LOADED = new ConcurrentHashMap<>();

  private Bundles() {}

  public static Set<String> keys(String language) {
    return bundle(language).stringPropertyNames();
  }

  public static boolean has(String key) {
    return bundle("en").containsKey(key);
  }

  public static String pattern(String language, String key) {
    String pattern = bundle(language).getProperty(key);
    if (pattern == null) {
      throw new IllegalArgumentException("The " + language + " bundle has no message " + key);
    }
    return pattern;
  }

  private static Properties bundle(String language) {
    return LOADED.computeIfAbsent(language, Bundles::load);
  }

  private static Properties load(String language) {
    String name =
        language.equals("en") ? "/messages.properties" : "/messages_" + language + ".properties";
    try (Reader text =
        new InputStreamReader(
            requireNonNull(Bundles.class.getResourceAsStream(name), name), UTF_8)) {
      Properties bundle = new Properties();
      bundle.load(text);
      return bundle;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
