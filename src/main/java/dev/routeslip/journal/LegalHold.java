package dev.routeslip.journal;

import java.time.Instant;

/** The signed record that a submission must not be erased. {@code held} is its id. */
public record LegalHold(long held, Instant at, String by, String comment) {}
