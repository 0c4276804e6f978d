package dev.routeslip.service;

import org.jspecify.annotations.Nullable;

/**
 * Where a request came from.
 *
 * @param request the id of the HTTP request, for the log
 * @param browser the browser and its system, such as "Firefox, Windows"; empty if unknown
 */
public record Client(@Nullable String request, String address, String browser) {
  public static final Client NONE = new Client(null, "", "");
}
