package dev.routeslip.web;

import static java.util.Map.entry;
import static java.util.Objects.requireNonNull;

import dev.routeslip.text.Sha256;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Serves stylesheets, scripts and fonts. Javalin's static file handler would mount the whole jar as
 * a file system at each start, and would serve the sample pages inside WebJars.
 */
public final class Assets {
  private static final String CACHE_FOREVER = "public, max-age=31536000, immutable";

  private static final Map<String, String> TYPES =
      Map.ofEntries(
          entry("css", "text/css; charset=utf-8"),
          entry("js", "text/javascript; charset=utf-8"),
          entry("svg", "image/svg+xml"),
          entry("png", "image/png"),
          entry("woff", "font/woff"),
          entry("woff2", "font/woff2"));

  /**
   * Where pages find the static files. It holds a hash of them all, since scripts import each other
   * by relative names.
   */
  public static final String FOLDER = "/static/" + hashOfStaticFiles();

  private Assets() {}

  static void register(JavalinConfig config) {
    config.routes.get("/static/<file>", Assets::serveStatic, RouteAccess.ANYONE);
    config.routes.get(
        "/webjars/<file>",
        ctx -> serve(ctx, "/META-INF/resources/webjars/", ctx.pathParam("file"), CACHE_FOREVER),
        RouteAccess.ANYONE);
    config.routes.get("/badge-color/{rgb}", Assets::badgeColor, RouteAccess.ANYONE);
  }

  /**
   * Returns black or white, whichever has the higher WCAG contrast against {@code rgb}. That
   * contrast is always above 4.5 to 1.
   */
  static String textOn(String rgb) {
    double[] weights = {0.2126, 0.7152, 0.0722};
    double luminance = 0;
    for (int channel = 0; channel < weights.length; channel++) {
      double share = Integer.parseInt(rgb.substring(2 * channel, 2 * channel + 2), 16) / 255.0;
      luminance +=
          weights[channel]
              * (share <= 0.04045 ? share / 12.92 : Math.pow((share + 0.055) / 1.055, 2.4));
    }
    return (luminance + 0.05) / 0.05 > 1.05 / (luminance + 0.05) ? "#000" : "#fff";
  }

  /** A stylesheet for one colour, since the Content-Security-Policy allows no inline style. */
  private static void badgeColor(Context ctx) {
    String rgb = ctx.pathParam("rgb");
    if (!rgb.matches("[0-9a-f]{6}")) {
      throw new NotFoundResponse();
    }
    ctx.contentType("text/css")
        .header("Cache-Control", CACHE_FOREVER)
        .result(
            ".stage.stage-%1$s{background:#%1$s;color:%2$s;--tone:%2$s}"
                .formatted(rgb, textOn(rgb)));
  }

  /**
   * Under another release's hash, as from a page that was open during an upgrade, a file is served
   * but not kept.
   */
  private static void serveStatic(Context ctx) throws IOException {
    boolean isCurrent =
        ctx.path().startsWith(FOLDER + "/") && !Boolean.getBoolean("routeslip.preview");
    serve(
        ctx,
        "/static/",
        ctx.pathParam("file").replaceFirst("^[0-9a-f]{12}/", ""),
        isCurrent ? CACHE_FOREVER : "no-cache");
  }

  private static String hashOfStaticFiles() {
    Map<String, String> hashes = new TreeMap<>();
    try {
      URL one = requireNonNull(Assets.class.getResource("/static/page.js"));
      if (one.openConnection() instanceof JarURLConnection jar) {
        jar.getJarFile().stream()
            .filter(entry -> entry.getName().startsWith("static/"))
            .forEach(entry -> hashes.put(entry.getName(), Long.toString(entry.getCrc())));
      } else {
        try (Stream<Path> files = Files.list(requireNonNull(Path.of(one.toURI()).getParent()))) {
          for (Path file : files.filter(Files::isRegularFile).toList()) {
            hashes.put(String.valueOf(file.getFileName()), Sha256.of(Files.readAllBytes(file)));
          }
        }
      }
    } catch (IOException | URISyntaxException e) {
      throw new IllegalStateException("The static files cannot be read", e);
    }
    return Sha256.of(hashes.toString()).substring(0, 12);
  }

  private static void serve(Context ctx, String folder, String file, String caching)
      throws IOException {
    String type = TYPES.get(file.substring(file.lastIndexOf('.') + 1));
    if (type == null || !file.matches("[\\w./-]+") || file.contains("..")) {
      throw new NotFoundResponse();
    }
    try (InputStream content = Assets.class.getResourceAsStream(folder + file)) {
      if (content == null) {
        throw new NotFoundResponse();
      }
      byte[] bytes = content.readAllBytes();
      // Javalin answers 304 if the browser sends this ETag. The ETag is weak because the response
      // may be compressed.
      ctx.contentType(type)
          .header("Cache-Control", caching)
          .header("ETag", "W/\"" + Sha256.of(bytes) + "\"")
          .result(bytes);
    }
  }
}
