package dev.routeslip.web;

import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import io.javalin.http.staticfiles.Location;
import java.util.Map;
import java.util.Set;

/** Stylesheets, scripts and fonts. */
final class Assets {
  private static final String FOR_GOOD = "public, max-age=31536000, immutable";

  private Assets() {}

  static void register(JavalinConfig config) {
    host(config, "/static", "/static", "no-cache");
    host(config, "/webjars", "META-INF/resources/webjars", FOR_GOOD);
    config.routes.get("/badge-color/{rgb}", Assets::badgeColor, Guard.ANYONE);
  }

  /** Black or white, whichever stands out more by WCAG's measure; that is always above 4.5 to 1. */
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
        .header("Cache-Control", FOR_GOOD)
        .result(
            ".stage.stage-%1$s{background:#%1$s;color:%2$s;--tone:%2$s}"
                .formatted(rgb, textOn(rgb)));
  }

  private static void host(JavalinConfig config, String path, String directory, String caching) {
    config.staticFiles.add(
        files -> {
          files.hostedPath = path;
          files.directory = directory;
          files.location = Location.CLASSPATH;
          files.headers = Map.of("Cache-Control", caching);
          files.roles = Set.of(Guard.ANYONE);
        });
  }
}
