package dev.routeslip.store.settings;

import static dev.routeslip.store.schema.Tables.RELATIONSHIPS;
import static dev.routeslip.store.schema.Tables.RELATIONSHIP_TYPES;
import static dev.routeslip.store.schema.Tables.SETTINGS;

import dev.routeslip.people.Attributes;
import dev.routeslip.people.RelationshipType;
import dev.routeslip.store.GlobalStateRow;
import dev.routeslip.store.schema.tables.records.RelationshipTypesRecord;
import dev.routeslip.store.schema.tables.records.SettingsRecord;
import dev.routeslip.text.RandomTokens;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jooq.DSLContext;

/** Stores the site's settings, each as text under a name, and its relationship types. */
public final class SettingsRepository {
  private static final String ATTRIBUTES = "attributes";
  private static final String MAIL_PROBLEM = "mail_problem";
  private static final String UNWIPED_ERASURE = "unwiped_erasure";

  private final DSLContext sql;

  private final GlobalStateRow state;

  public SettingsRepository(DSLContext sql, GlobalStateRow state) {
    this.state = state;
    this.sql = sql;
  }

  public Optional<String> get(String name) {
    return sql.select(SETTINGS.CONTENT)
        .from(SETTINGS)
        .where(SETTINGS.NAME.eq(name))
        .fetchOptional(SETTINGS.CONTENT);
  }

  public void set(String name, String content) {
    sql.insertInto(SETTINGS)
        .set(new SettingsRecord(name, content))
        .onConflict(SETTINGS.NAME)
        .doUpdate()
        .set(SETTINGS.CONTENT, content)
        .execute();
  }

  /** The mail server's last refusal of our settings, until it takes a mail again. */
  public Optional<String> mailProblem() {
    return state
        .cachedGeneration()
        .settings
        .get(MAIL_PROBLEM, () -> get(MAIL_PROBLEM).filter(problem -> !problem.isEmpty()));
  }

  /** An empty text says that the mail server takes mail again. */
  public void setMailProblem(String problem) {
    if (!mailProblem().orElse("").equals(problem)) {
      set(MAIL_PROBLEM, problem);
      state.invalidateCaches();
    }
  }

  /** Records that erased bytes may still lie in the database's files. */
  public void noteErasure() {
    set(UNWIPED_ERASURE, RandomTokens.token());
  }

  /** A token for the latest erasure, until the files have been wiped. */
  public Optional<String> unwipedErasure() {
    return get(UNWIPED_ERASURE);
  }

  /** Does nothing if there has been a later erasure. */
  public void noteWiped(String erasure) {
    sql.deleteFrom(SETTINGS)
        .where(SETTINGS.NAME.eq(UNWIPED_ERASURE), SETTINGS.CONTENT.eq(erasure))
        .execute();
  }

  /** The names of the attributes that this site has added to the built-in ones. */
  public List<String> addedAttributes() {
    return get(ATTRIBUTES).stream().flatMap(String::lines).toList();
  }

  public void setAddedAttributes(List<String> names) {
    set(ATTRIBUTES, String.join("\n", names));
  }

  public List<String> allAttributes() {
    return Stream.concat(Attributes.BUILT_IN.stream(), addedAttributes().stream()).toList();
  }

  public List<RelationshipType> relationshipTypes() {
    return sql.selectFrom(RELATIONSHIP_TYPES)
        .orderBy(RELATIONSHIP_TYPES.NAME)
        .fetch(row -> new RelationshipType(row.getName(), row.getReciprocal()));
  }

  public void setRelationshipTypes(List<RelationshipType> types) {
    sql.deleteFrom(RELATIONSHIP_TYPES).execute();
    types.forEach(
        type -> sql.executeInsert(new RelationshipTypesRecord(type.name(), type.reciprocal())));
    state.invalidateCaches();
  }

  public boolean isRelationshipInUse(String kind) {
    return sql.fetchExists(RELATIONSHIPS, RELATIONSHIPS.KIND.eq(kind));
  }
}
