package dev.routeslip.service.auth;

import dev.routeslip.service.AuditDiff;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.text.FieldError;
import dev.routeslip.text.Json;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The administrator's part in single sign-on: mapping claims, and disconnecting identities. */
public record SsoAdminService(Transactions transactions) {
  private static final String SETTING = "claim_mapping";
  private static final int MAX_GROUPS = 200;
  private static final int MAX_LENGTH = 300;

  public ClaimMapping mapping(Caller caller) {
    return transactions.read(
        caller,
        tx -> {
          tx.viewer().requireAdministrator();
          return storedMapping(tx);
        });
  }

  public ClaimMapping setMapping(Caller caller, ClaimMapping typed) {
    ClaimMapping mapping =
        new ClaimMapping(
            new TreeMap<>(typed.groups()),
            typed.onlyMappedGroups(),
            new TreeMap<>(typed.attributes()));
    mapping.attributes().values().removeIf(String::isBlank);
    return transactions.write(
        caller,
        tx -> {
          tx.viewer().requireAdministrator();
          RefusedException.throwIfAny(check(tx, mapping));
          tx.audit(
              AuditLogRepository.Action.SETTINGS_CHANGED,
              "",
              AuditDiff.changes(Json.tree(storedMapping(tx)), Json.tree(mapping)));
          tx.repositories().settings().set(SETTING, Json.write(mapping));
          return mapping;
        });
  }

  /** The person's next sign-in through the provider counts as their first. */
  public void disconnect(Caller caller, String username) {
    transactions.update(
        caller,
        tx -> {
          tx.viewer().requireAdministrator();
          String name = tx.viewer().selfOrManaged(username).username();
          if (tx.repositories().signIns().hasIdentity(name)) {
            caller.requireRecentSignIn();
            tx.repositories().signIns().disconnect(name);
            tx.audit(AuditLogRepository.Action.IDENTITY_DISCONNECTED, name, "");
          }
        });
  }

  public void disconnectEveryone(Caller caller) {
    transactions.update(
        caller,
        tx -> {
          tx.viewer().requireAdministrator();
          caller.requireRecentSignIn();
          tx.repositories().signIns().disconnectEveryone();
          tx.audit(AuditLogRepository.Action.IDENTITIES_DISCONNECTED, "", "");
        });
  }

  static ClaimMapping storedMapping(Transaction tx) {
    return tx.repositories()
        .settings()
        .get(SETTING)
        .map(json -> Json.read(json, ClaimMapping.class))
        .orElse(ClaimMapping.NONE);
  }

  private static List<FieldError> check(Transaction tx, ClaimMapping mapping) {
    if (mapping.groups().size() > MAX_GROUPS
        || Stream.concat(mapping.groups().keySet().stream(), mapping.attributes().values().stream())
            .anyMatch(text -> text.isBlank() || text.length() > MAX_LENGTH)) {
      return List.of(
          new FieldError("groups", Message.of("sso.mappingLimits", MAX_GROUPS, MAX_LENGTH)));
    }
    List<String> attributes = tx.repositories().settings().allAttributes();
    return Stream.concat(
            mapping.groups().entrySet().stream()
                .filter(entry -> tx.directory().group(entry.getValue()).isEmpty())
                .map(
                    entry ->
                        new FieldError(
                            "groups",
                            entry.getValue().isEmpty()
                                ? Message.of("sso.chooseGroup", entry.getKey())
                                : Message.of("people.noSuchGroup", entry.getValue()))),
            mapping.attributes().keySet().stream()
                .filter(name -> !attributes.contains(name))
                .map(name -> new FieldError("attributes", Message.of("attributes.unknown", name))))
        .toList();
  }
}
