package org.zoneferry.admin;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The status page's static files, read from the jar when they are asked for. */
final class PageRoutes {
  private static final List<String> ASSETS =
      List.of(
          "icon.svg",
          "base.css",
          "list.css",
          "queries.css",
          "zone.css",
          "api.js",
          "chart.js",
          "dialogs.js",
          "diff.js",
          "dom.js",
          "delegation.js",
          "editor.js",
          "flow.js",
          "format.js",
          "history.js",
          "list.js",
          "main.js",
          "place.js",
          "queries.js",
          "timeline.js",
          "token.js",
          "zone.js");

  private static final Map<String, String> CONTENT_TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  private PageRoutes() {}

  static List<Route> routes() {
    return Stream.concat(
            Stream.of(route("/", "index.html")),
            ASSETS.stream().map(file -> route("/page/" + file, file)))
        .toList();
  }

  private static Route route(String path, String file) {
    return Route.get(path, Route.Access.ANYONE, call -> send(call, file));
  }

  private static void send(HttpCall call, String file) throws IOException {
    String type = CONTENT_TYPES.get(file.substring(file.lastIndexOf('.') + 1));
    try (InputStream content =
        requireNonNull(PageRoutes.class.getResourceAsStream("/org/zoneferry/page/" + file), file)) {
      call.bytes(200, type + "; charset=utf-8", content::transferTo);
    }
  }
}
