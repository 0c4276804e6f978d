package dev.routeslip.web;

import io.javalin.security.RouteRole;

/**
 * Who may reach a route. A route that declares no value is refused to everyone. The services also
 * check access to each record.
 */
public enum RouteAccess implements RouteRole {
  ANYONE,
  SIGNED_IN,
  ADMINISTRATOR,
  TOKEN,
  /**
   * A guest who has proved their mailbox. Such a route checks that itself: a page through {@code
   * GuestGate}, and one of libreForms' through {@code GuestKeyService}.
   */
  GUEST
}
