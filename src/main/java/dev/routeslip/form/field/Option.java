package dev.routeslip.form.field;

import dev.routeslip.text.Label;

/** One thing that can be chosen. */
public record Option(String value, Label label) {}
