package dev.routeslip.web;

import io.javalin.http.Context;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jetty.util.InetAddressPattern;

/** The proxies whose {@code X-Forwarded-For} is believed. */
public record TrustedProxies(List<InetAddressPattern> networks) {
  public static final TrustedProxies NONE = new TrustedProxies(List.of());

  private static final String OCTET = "(25[0-5]|2[0-4]\\d|1?\\d?\\d)";
  private static final Pattern IPV4 =
      Pattern.compile("(" + OCTET + "(\\." + OCTET + "){3})(:\\d+)?");
  private static final Pattern IPV6 =
      Pattern.compile("\\[?([\\p{XDigit}:.]*:[\\p{XDigit}:.]*)(%\\w+)?(](:\\d+)?)?");

  /**
   * Takes addresses, and networks such as {@code 10.0.0.0/8}. Throws an IllegalArgumentException
   * that names any other entry.
   */
  public static TrustedProxies of(List<String> entries) {
    return new TrustedProxies(
        entries.stream()
            .map(String::strip)
            .map(
                entry -> {
                  if (literal(entry.replaceFirst("/\\d{1,3}$", "")).isEmpty()) {
                    throw new IllegalArgumentException(entry);
                  }
                  return InetAddressPattern.from(entry);
                })
            .toList());
  }

  /**
   * For rate limits. An IPv6 client counts by its /64 network, all of which one connection usually
   * has.
   */
  public String clientOf(Context ctx) {
    InetAddress client = addressOf(ctx);
    byte[] bytes = client.getAddress();
    return bytes.length == 4
        ? client.getHostAddress()
        : HexFormat.of().formatHex(bytes, 0, 8) + "/64";
  }

  /**
   * The nearest address that is no trusted proxy. Entries further to the left are the client's own
   * to make up.
   */
  InetAddress addressOf(Context ctx) {
    InetAddress client = literal(ctx.req().getRemoteAddr()).orElseThrow();
    List<String> hops =
        Collections.list(ctx.req().getHeaders("X-Forwarded-For")).stream()
            .flatMap(header -> Stream.of(header.split(",", -1)))
            .toList();
    for (int hop = hops.size() - 1; hop >= 0 && isTrusted(client); hop--) {
      Optional<InetAddress> forwarded = literal(hops.get(hop).strip());
      if (forwarded.isEmpty()) {
        break;
      }
      client = forwarded.get();
    }
    return client;
  }

  private boolean isTrusted(InetAddress address) {
    return networks.stream().anyMatch(network -> network.test(address));
  }

  /** Never looks a name up. */
  private static Optional<InetAddress> literal(String text) {
    Matcher four = IPV4.matcher(text);
    Matcher six = IPV6.matcher(text);
    try {
      return four.matches()
          ? Optional.of(InetAddress.getByName(four.group(1)))
          : six.matches()
              ? Optional.of(InetAddress.getByName("[" + six.group(1) + "]"))
              : Optional.empty();
    } catch (UnknownHostException malformed) {
      return Optional.empty();
    }
  }
}
