package dev.routeslip.form.field;

import dev.routeslip.text.Words;

/** The person whom values are read from, or shown to. */
public record FieldContext(Words words, References references) {}
