package dev.routeslip.engine.state;

/**
 * An approval that stands.
 *
 * @param seq the journal entry that gave it
 */
public record Approval(int seq, int visit, int seat, String by) {}
