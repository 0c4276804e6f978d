/** Serves libreForms' routes, in its shapes, for the clients that were written for it. */
package dev.routeslip.web.libreforms;
