package org.zoneferry.admin;

import java.util.List;

/** The status page's static files, served from the jar. */
final class PageRoutes {
  private PageRoutes() {}

  static List<Route> routes() {
    return List.of();
  }
}
