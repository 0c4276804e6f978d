/**
 * Stores what a records review asks for: tombstones, legal holds and retention notices, and removes
 * erased rows.
 */
package dev.routeslip.store.records;
