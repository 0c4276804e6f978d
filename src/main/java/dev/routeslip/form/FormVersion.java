package dev.routeslip.form;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A published form. It never changes. */
public record FormVersion(
    long id,
    int number,
    Form form,
    String sha256,
    Instant publishedAt,
    @Nullable String publishedBy) {}
