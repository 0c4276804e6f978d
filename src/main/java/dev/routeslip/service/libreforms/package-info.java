/** Imports a libreForms instance, and serves libreForms' routes from the other services. */
package dev.routeslip.service.libreforms;
