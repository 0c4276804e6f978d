/** Keeps and erases records: retention, erasure, legal holds, and what is held about one person. */
package dev.routeslip.service.records;
