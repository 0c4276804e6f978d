package org.example;

import dev.routeslip.plugin.Happening;
import dev.routeslip.plugin.Plugin;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Optional;

/** Wants a comment with any approval above a cap, and as a handler writes to a ledger. */
public final class SpendingCap implements Plugin {
  private static final BigDecimal CAP = new BigDecimal("10000");

  @Override
  public String name() {
    return "spending_cap";
  }

  @Override
  public Optional<String> before(Happening happening) {
    boolean large =
        happening.data().get("amount") instanceof BigDecimal amount && amount.compareTo(CAP) > 0;
    return happening.type().equals("approve") && large && happening.comment() == null
        ? Optional.of("Above 10,000, say in a comment why you approve.")
        : Optional.empty();
  }

  @Override
  public void handle(Happening happening, Map<String, Object> parameters) throws IOException {
    Files.writeString(
        Path.of(String.valueOf(parameters.get("ledger"))),
        happening.submission()
            + ","
            + happening.status()
            + ","
            + happening.data().get("amount")
            + "\n",
        StandardOpenOption.CREATE,
        StandardOpenOption.APPEND);
  }
}
