package org.zoneferry.config.migrate;

import java.util.Locale;

/**
 * A zone of BIND as one view has it.
 *
 * @param statement the one that defines it, which for {@code in-view} is in another view
 * @param scope its settings, with those of the view that defines it
 */
record Placement(BindViews.View view, Directive statement, Scope scope) {
  String type() {
    return own().value("type").orElse("missing").toLowerCase(Locale.ROOT);
  }

  boolean isPrimary() {
    return type().equals("primary") || type().equals("master");
  }

  boolean isSecondary() {
    return type().equals("secondary") || type().equals("slave");
  }

  Scope own() {
    return Scope.of(statement.block());
  }

  /** Its settings, with those of the view that has it. */
  Scope local() {
    return view.scope().inner(statement.block());
  }
}
