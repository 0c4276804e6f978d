package dev.routeslip.web;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Names a browser and its system from a User-Agent header, for the list of sessions. */
final class BrowserNames {
  /** In order, since most browsers also name those that they descend from. */
  private static final List<Map.Entry<String, String>> BROWSERS =
      List.of(
          Map.entry("Edg", "Edge"),
          Map.entry("OPR/", "Opera"),
          Map.entry("Firefox/", "Firefox"),
          Map.entry("FxiOS/", "Firefox"),
          Map.entry("Chrome/", "Chrome"),
          Map.entry("CriOS/", "Chrome"),
          Map.entry("Safari/", "Safari"));

  private static final List<Map.Entry<String, String>> SYSTEMS =
      List.of(
          Map.entry("Android", "Android"),
          Map.entry("iPhone", "iPhone"),
          Map.entry("iPad", "iPad"),
          Map.entry("Windows", "Windows"),
          Map.entry("Mac OS", "macOS"),
          Map.entry("CrOS", "ChromeOS"),
          Map.entry("Linux", "Linux"));

  private BrowserNames() {}

  static String of(String userAgent) {
    return Stream.of(BROWSERS, SYSTEMS)
        .flatMap(names -> names.stream().filter(name -> userAgent.contains(name.getKey())).limit(1))
        .map(Map.Entry::getValue)
        .collect(joining(", "));
  }
}
