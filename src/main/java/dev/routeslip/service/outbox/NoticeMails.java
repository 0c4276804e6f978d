package dev.routeslip.service.outbox;

import dev.routeslip.people.Person;
import dev.routeslip.service.Transaction;
import dev.routeslip.text.Localizer;
import dev.routeslip.text.LowerCaseEnum;
import java.util.EnumSet;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Queues the mails about an account's security and the site's upkeep. They have no template, so
 * that nobody can reword a warning away, and are never held for a digest.
 */
public record NoticeMails(Transaction tx) {
  /** Each has the messages {@code notice.KEY} and {@code notice.KEY.body}. */
  public enum Notice implements LowerCaseEnum {
    PASSWORD_CHANGED,
    ADDRESS_CHANGED,
    SECOND_FACTOR_CHANGED,
    PASSKEYS_CHANGED,
    TOKEN_ISSUED,
    IDENTITY_CONNECTED,
    ERASURE_DUE,
    BACKUP_FAILED
  }

  public static boolean isAboutAccount(String occasion) {
    return LowerCaseEnum.find(Notice.class, occasion)
        .filter(EnumSet.range(Notice.PASSWORD_CHANGED, Notice.IDENTITY_CONNECTED)::contains)
        .isPresent();
  }

  public void accountChanged(Notice notice, String username) {
    tx.directory()
        .person(username)
        .filter(person -> !person.email().isEmpty())
        .ifPresent(person -> accountChanged(notice, person, person.email()));
  }

  /** The old address is told too, since its owner may not have asked for the change. */
  public void addressChanged(Person before, Person after) {
    Stream.of(before, after)
        .filter(person -> !person.email().isEmpty())
        .forEach(person -> accountChanged(Notice.ADDRESS_CHANGED, after, person.email()));
  }

  public void toAdministrators(Notice notice, Object... arguments) {
    tx.repositories().directoryRepository().administrators().stream()
        .flatMap(username -> tx.directory().person(username).stream())
        .filter(person -> !person.email().isEmpty())
        .forEach(person -> queue(notice, person, person.username(), "", arguments));
  }

  /**
   * It goes to an address and not a username, so that neither deactivating the account nor changing
   * its address diverts it.
   */
  private void accountChanged(Notice notice, Person person, String to) {
    queue(
        notice,
        person,
        to,
        "\n\n" + tx.localizerOf(person.username()).say("notice.unexpected"),
        person.username(),
        tx.now());
  }

  private void queue(Notice notice, Person person, String to, String ending, Object... arguments) {
    if (tx.site().sendsMail()) {
      Localizer localizer = tx.localizerOf(person.username());
      String key = "notice." + notice.key();
      new OutboxWriter(tx)
          .add(
              new OutboxPayload.Mail(
                  to,
                  null,
                  Map.of(localizer.language(), localizer.say(key, arguments)),
                  Map.of(localizer.language(), localizer.say(key + ".body", arguments) + ending),
                  null,
                  null,
                  null),
              notice.key(),
              null);
    }
  }
}
