package dev.routeslip.bench;

/**
 * A system under benchmark. Every contender runs the same flow: a request that the group {@code
 * first} approves, and then the group {@code second}.
 */
interface Contender extends AutoCloseable {
  /**
   * Submits a request; then, for each of the two groups, loads its queue and approves the request.
   */
  void flow(int thread);

  /** Starts requests that stay open at another group, so that no table or index is nearly empty. */
  default void keepOpen(int count) {}

  /** Counts the approved flows in the database, to check the count that the benchmark kept. */
  long approved();

  @Override
  void close();
}
