package dev.routeslip.service.view;

/** A value, and what a person knows it as. */
public record Choice(String value, String label) {}
