/** Reads libreForms' database of people, and records which of its documents have been imported. */
package dev.routeslip.store.libreforms;
