package dev.routeslip.service;

import dev.routeslip.journal.InstallationKey;
import dev.routeslip.store.Database;
import dev.routeslip.store.Repositories;
import dev.routeslip.store.sql.WriteScope;
import dev.routeslip.text.HeapPermits;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.function.Consumer;
import java.util.function.Function;

/** Opens the transaction in which a use case is authorised and carried out. */
public record Transactions(Database database, InstantSource clock, SiteConfigProvider siteConfig) {
  public SiteConfig site() {
    return siteConfig.get();
  }

  public InstallationKey secret() {
    return database.keys().secret();
  }

  /** The current time, truncated to the milliseconds that the database stores. */
  public Instant now() {
    return clock.instant().truncatedTo(ChronoUnit.MILLIS);
  }

  public <T> T read(Caller caller, Function<Transaction, T> useCase) {
    return run(database::read, caller, useCase);
  }

  public <T> T write(Caller caller, Function<Transaction, T> useCase) {
    return write(caller, WriteScope.EVERYTHING, useCase);
  }

  public <T> T write(Caller caller, WriteScope scope, Function<Transaction, T> useCase) {
    return run(work -> database.write(scope, work), caller, useCase);
  }

  /**
   * Checks the caller in a short transaction of its own, before slow work that should not hold a
   * transaction open.
   */
  public void requireAdministrator(Caller caller) {
    read(
        caller,
        tx -> {
          tx.viewer().requireAdministrator();
          return true;
        });
  }

  public void update(Caller caller, Consumer<Transaction> useCase) {
    update(caller, WriteScope.EVERYTHING, useCase);
  }

  public void update(Caller caller, WriteScope scope, Consumer<Transaction> useCase) {
    write(
        caller,
        scope,
        tx -> {
          useCase.accept(tx);
          return true;
        });
  }

  /**
   * A use case that loads a large submission is rolled back, waits for a heap permit, and runs
   * again.
   */
  private <T> T run(
      Function<Function<Repositories, T>, T> transaction,
      Caller caller,
      Function<Transaction, T> useCase) {
    if (database.isWriting()) {
      return transaction.apply(
          repositories -> useCase.apply(new Transaction(repositories, caller, site(), now())));
    }
    return HeapPermits.retrying(
        held ->
            transaction.apply(
                repositories ->
                    useCase.apply(
                        new Transaction(
                            held ? repositories : repositories.withoutHeapPermit(),
                            caller,
                            site(),
                            now()))));
  }
}
