package dev.routeslip.service.audit;

import static java.util.stream.Collectors.toSet;

import dev.routeslip.journal.AuditEntry;
import dev.routeslip.people.Directory;
import dev.routeslip.people.Group;
import dev.routeslip.people.Person;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.report.TableWriter;
import dev.routeslip.store.PageRequest;
import dev.routeslip.store.ResultPage;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.text.Bundles;
import dev.routeslip.text.Localizer;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists and exports the audit log for administrators. */
public record AuditService(Transactions transactions) {

  private static final Set<String> ABOUT_NO_PERSON =
      Stream.of(
              AuditLogRepository.Action.GROUP_ADDED,
              AuditLogRepository.Action.GROUP_CHANGED,
              AuditLogRepository.Action.FORM_PUBLISHED,
              AuditLogRepository.Action.TEMPLATE_CHANGED)
          .map(AuditLogRepository.Action::key)
          .collect(toSet());

  /** {@code who} and {@code description} are in the reader's language. */
  public record AuditEntryView(
      long id,
      Instant at,
      @Nullable String by,
      @Nullable String issuedBy,
      String address,
      String action,
      String subject,
      String detail,
      @Nullable Instant sealedAt,
      String who,
      String description) {}

  /**
   * {@code about} is a person, a group, a form, a submission's number or a client's address; empty
   * for all.
   */
  public record Query(
      String about, String action, @Nullable LocalDate from, @Nullable LocalDate until) {}

  /** An export that is authorised, and can now be written. */
  public interface Export {
    void writeTo(TableWriter table) throws IOException;
  }

  public ResultPage<AuditEntryView> list(Caller caller, Query query, PageRequest paging) {
    return transactions.read(
        caller,
        tx ->
            tx.repositories()
                .auditLog()
                .find(filterOf(tx, query), paging)
                .map(row -> toView(tx, row)));
  }

  /** Oldest first, and each batch in a transaction of its own. */
  public Export export(Caller caller, Query query) {
    AuditLogRepository.Filter filter = transactions.read(caller, tx -> filterOf(tx, query));
    LongFunction<List<AuditLogRepository.AuditRow>> after =
        id ->
            transactions.database().read(repositories -> repositories.auditLog().after(filter, id));
    return table -> {
      table.begin(
          "audit",
          List.of(
              "id",
              "at",
              "by",
              "issued_by",
              "address",
              "action",
              "subject",
              "detail",
              "sealed_at",
              "sha256",
              "signature"));
      for (List<AuditLogRepository.AuditRow> rows = after.apply(Long.MIN_VALUE);
          !rows.isEmpty();
          rows = after.apply(rows.get(rows.size() - 1).id())) {
        for (AuditLogRepository.AuditRow row : rows) {
          AuditEntry entry = row.entry();
          table.row(
              Stream.of(
                      row.id(),
                      entry.at(),
                      entry.actor(),
                      entry.issuedBy(),
                      entry.address(),
                      entry.action(),
                      entry.subject(),
                      entry.detail(),
                      entry.sealedAt(),
                      row.sha256(),
                      row.signature())
                  .<Object>map(cell -> Objects.toString(cell, ""))
                  .toList());
        }
      }
      table.close();
    };
  }

  private static AuditLogRepository.Filter filterOf(Transaction tx, Query query) {
    tx.viewer().requireAdministrator();
    String about = query.about();
    ZoneId zone = tx.viewer().localizer().zone();
    return new AuditLogRepository.Filter(
        about.isEmpty()
            ? Set.of()
            : Stream.concat(
                    Stream.of(about, "#" + about),
                    tx
                        .repositories()
                        .directoryRepository()
                        .search(about, Group.EVERYONE, PageRequest.first(50))
                        .items()
                        .stream()
                        .map(Person::username))
                .collect(toSet()),
        query.action(),
        query.from() == null ? null : query.from().atStartOfDay(zone).toInstant(),
        query.until() == null ? null : query.until().plusDays(1).atStartOfDay(zone).toInstant());
  }

  private static AuditEntryView toView(Transaction tx, AuditLogRepository.AuditRow row) {
    AuditEntry entry = row.entry();
    Localizer localizer = tx.viewer().localizer();
    Directory directory = tx.directory();
    String actor =
        !entry.actor().isEmpty()
            ? directory.nameOf(entry.actor())
            : localizer.say(
                entry.action().equals(AuditLogRepository.Action.SIGN_IN_FAILED.key())
                    ? "audit.someone"
                    : "audit.system");
    String subject =
        entry.subject().isEmpty()
            ? localizer.say("audit.unknownAccount")
            : ABOUT_NO_PERSON.contains(entry.action())
                ? entry.subject()
                : directory.nameOf(entry.subject());
    String did = "audit.did." + entry.action();
    return new AuditEntryView(
        row.id(),
        entry.at(),
        entry.actor().isEmpty() ? null : entry.actor(),
        entry.issuedBy(),
        entry.address(),
        entry.action(),
        entry.subject(),
        entry.detail(),
        entry.sealedAt(),
        entry.issuedBy() == null
            ? actor
            : localizer.say("audit.through", actor, directory.nameOf(entry.issuedBy())),
        Bundles.has(did) ? localizer.say(did, subject) : entry.action());
  }
}
