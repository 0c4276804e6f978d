package dev.routeslip.service.settings;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.engine.Engine;
import dev.routeslip.engine.rules.WorkCalendar;
import dev.routeslip.form.value.DateParser;
import dev.routeslip.form.value.InvalidValueException;
import dev.routeslip.journal.Base64Url;
import dev.routeslip.people.Attributes;
import dev.routeslip.people.DirectoryRules;
import dev.routeslip.people.Preferences;
import dev.routeslip.people.RelationshipType;
import dev.routeslip.service.AuditDiff;
import dev.routeslip.service.Caller;
import dev.routeslip.service.SiteConfig;
import dev.routeslip.service.SiteConfigProvider;
import dev.routeslip.service.SubmissionSaver;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.service.attachment.AttachmentService;
import dev.routeslip.service.auth.SessionIssuer;
import dev.routeslip.store.audit.AuditLogRepository;
import dev.routeslip.text.FieldError;
import dev.routeslip.text.Json;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.Sha256;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and saves the settings that administrators choose for the whole site. */
public record SettingsService(Transactions transactions, SubmissionSaver saver) {

  private static final String LOGO = "logo";
  private static final int MAX_NAME = 60;
  private static final int LEAST_IDLE_MINUTES = 5;
  private static final int LEAST_DRAFT_DAYS = 7;
  private static final int MOST_DRAFT_DAYS = 3_650;

  /**
   * The settings as people type them. {@code weekend} holds names of days, {@code holidays} holds
   * dates, and {@code attributes} holds the names of the attributes that the site has added.
   */
  public record Values(
      String name,
      String timeZone,
      List<String> weekend,
      List<String> holidays,
      boolean requireSecondFactor,
      List<RelationshipType> relationshipTypes,
      List<String> attributes,
      int idleMinutes,
      int draftDays) {}

  public record Logo(String mediaType, InputStream content) {}

  public Values get(Caller caller) {
    return transactions.read(
        caller,
        tx -> {
          tx.viewer().requireAdministrator();
          return values(tx, transactions.siteConfig().storedIn(tx.repositories()).saved());
        });
  }

  public Values put(Caller caller, Values values) {
    return put(caller, values, null);
  }

  /** Reads and writes in one transaction, so that neither of two concurrent changes is lost. */
  public Values update(Caller caller, UnaryOperator<Values> changing) {
    return save(caller, changing, null);
  }

  /** A null {@code logo} keeps the current logo, and an empty array removes it. */
  public Values put(Caller caller, Values values, byte @Nullable [] logo) {
    return save(caller, stored -> values, logo);
  }

  private Values save(Caller caller, UnaryOperator<Values> changing, byte @Nullable [] logo) {
    return change(
        caller,
        (tx, before) -> {
          Values values = changing.apply(values(tx, before));
          List<FieldError> errors =
              new ArrayList<>(new Preferences(null, null, values.timeZone(), false).check());
          if (values.name().isBlank()
              || values.name().length() > MAX_NAME
              || values.name().contains("\n")) {
            errors.add(0, new FieldError("name", Message.of("people.name", MAX_NAME)));
          }
          if (logo != null && logo.length > 0) {
            LogoCheck.objectionTo(logo).ifPresent(why -> errors.add(new FieldError(LOGO, why)));
          }
          Set<DayOfWeek> weekend =
              Arrays.stream(DayOfWeek.values())
                  .filter(day -> values.weekend().stream().anyMatch(day.name()::equalsIgnoreCase))
                  .collect(toSet());
          if (weekend.size() != Set.copyOf(values.weekend()).size()
              || weekend.size() == DayOfWeek.values().length) {
            errors.add(new FieldError("weekend", Message.of("settings.badWeekend")));
          }
          Set<LocalDate> holidays = new TreeSet<>();
          for (String typed : values.holidays()) {
            try {
              holidays.add(DateParser.date(typed, tx.viewer().localizer()));
            } catch (InvalidValueException bad) {
              errors.add(
                  new FieldError("holidays", Message.of("common.about", typed, bad.reason())));
            }
          }
          List<RelationshipType> types =
              Stream.concat(
                      Stream.of(RelationshipType.MANAGER), values.relationshipTypes().stream())
                  .distinct()
                  .toList();
          errors.addAll(
              DirectoryRules.check(types, tx.repositories().settings()::isRelationshipInUse));
          List<String> attributes =
              values.attributes().stream()
                  .filter(name -> !Attributes.BUILT_IN.contains(name))
                  .distinct()
                  .toList();
          errors.addAll(checkAttributes(tx, attributes));
          errors.addAll(checkTimes(values));
          RefusedException.throwIfAny(errors);
          tx.repositories().settings().setAddedAttributes(attributes);
          tx.repositories().settings().setRelationshipTypes(types);

          tx.repositories()
              .maintenance()
              .blocked()
              .forEach(id -> saver.applySystemStep(tx, id, Engine::recheck));
          return new SiteConfig.SavedSettings(
              values.name(),
              logo == null ? before.logo() : storeLogo(tx, logo),
              new WorkCalendar(ZoneId.of(values.timeZone()), weekend, holidays),
              values.requireSecondFactor(),
              values.idleMinutes(),
              values.draftDays());
        });
  }

  private static List<FieldError> checkTimes(Values values) {
    List<FieldError> errors = new ArrayList<>();
    long mostMinutes = SessionIssuer.LIFETIME.toMinutes();
    if (values.idleMinutes() < LEAST_IDLE_MINUTES || values.idleMinutes() > mostMinutes) {
      errors.add(
          new FieldError(
              "idle_minutes",
              Message.of("settings.wholeBetween", LEAST_IDLE_MINUTES, mostMinutes)));
    }
    if (values.draftDays() != 0
        && (values.draftDays() < LEAST_DRAFT_DAYS || values.draftDays() > MOST_DRAFT_DAYS)) {
      errors.add(
          new FieldError(
              "draft_days",
              Message.of("settings.wholeBetween", LEAST_DRAFT_DAYS, MOST_DRAFT_DAYS)));
    }
    return errors;
  }

  private static List<FieldError> checkAttributes(Transaction tx, List<String> names) {
    Stream<Message> objections =
        names.size() > Attributes.MAX_ADDED
            ? Stream.of(Message.of("attributes.tooMany", Attributes.MAX_ADDED))
            : Stream.concat(
                names.stream().flatMap(name -> Attributes.objectionToName(name).stream()),
                tx.repositories().settings().addedAttributes().stream()
                    .filter(
                        name ->
                            !names.contains(name)
                                && tx.repositories().directoryRepository().isAttributeInUse(name))
                    .map(name -> Message.of("attributes.inUse", name)));
    return objections.map(why -> new FieldError("attributes", why)).toList();
  }

  public Logo logo() {
    return transactions
        .database()
        .read(repositories -> repositories.settings().get(LOGO))
        .filter(stored -> !stored.isEmpty())
        .map(Base64Url::bytes)
        .map(bytes -> new Logo(AttachmentService.mediaType(bytes), new ByteArrayInputStream(bytes)))
        .orElseThrow(() -> RefusedException.notFound("error.404"));
  }

  /** Stores the logo, and returns a short hash of it for cache busting. */
  private static String storeLogo(Transaction tx, byte[] logo) {
    tx.repositories().settings().set(LOGO, Base64Url.encode(logo));
    return logo.length == 0 ? "" : Sha256.of(logo).substring(0, 16);
  }

  private Values change(
      Caller caller,
      BiFunction<Transaction, SiteConfig.SavedSettings, SiteConfig.SavedSettings> changing) {
    Values changed =
        transactions.write(
            caller,
            tx -> {
              tx.viewer().requireAdministrator();
              SiteConfig.SavedSettings before =
                  transactions.siteConfig().storedIn(tx.repositories()).saved();
              JsonNode earlier = summary(tx, before);
              SiteConfig.SavedSettings after = changing.apply(tx, before);
              tx.repositories().settings().set(SiteConfigProvider.SETTING, Json.write(after));
              tx.audit(
                  AuditLogRepository.Action.SETTINGS_CHANGED,
                  "",
                  AuditDiff.changes(earlier, summary(tx, after)));
              return values(tx, after);
            });
    transactions.siteConfig().refresh();
    return changed;
  }

  private static JsonNode summary(Transaction tx, SiteConfig.SavedSettings choices) {
    return ((ObjectNode) Json.tree(values(tx, choices))).put(LOGO, choices.logo());
  }

  private static Values values(Transaction tx, SiteConfig.SavedSettings choices) {
    WorkCalendar calendar = choices.calendar();
    return new Values(
        choices.name(),
        calendar.zone().normalized().equals(ZoneOffset.UTC) ? "UTC" : calendar.zone().getId(),
        calendar.weekend().stream()
            .sorted()
            .map(day -> day.name().toLowerCase(Locale.ROOT))
            .toList(),
        calendar.holidays().stream().sorted().map(LocalDate::toString).toList(),
        choices.requireSecondFactor(),
        tx.repositories().settings().relationshipTypes(),
        tx.repositories().settings().addedAttributes(),
        choices.idleMinutes(),
        choices.draftDays());
  }
}
