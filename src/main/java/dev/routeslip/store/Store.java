package dev.routeslip.store;

import dev.routeslip.engine.rules.World;
import dev.routeslip.form.FormVersion;
import dev.routeslip.people.Person;
import java.util.Map;
import org.jooq.DSLContext;

/** The repositories, within one transaction. */
public final class Store {
  private final DSLContext sql;
  private final StoredDirectory directory;
  private final FormVersions forms;

  Store(DSLContext sql, Map<Long, FormVersion> versions) {
    this.sql = sql;
    this.directory = new StoredDirectory(sql);
    this.forms = new FormVersions(sql, versions);
  }

  public StoredDirectory directory() {
    return directory;
  }

  public Roster roster() {
    return new Roster(sql, directory);
  }

  public Credentials credentials() {
    return new Credentials(sql);
  }

  public FormVersions forms() {
    return forms;
  }

  public SubmissionLoader submissions() {
    return new SubmissionLoader(sql, forms);
  }

  public SubmissionWriter submissionWriter() {
    return new SubmissionWriter(sql, directory);
  }

  public SubmissionFinder finder(Person viewer, World world) {
    return new SubmissionFinder(sql, new Visibility(sql, forms, viewer, world));
  }

  public Backlog backlog() {
    return new Backlog(sql);
  }

  public StoredFiles files() {
    return new StoredFiles(sql);
  }

  public RememberedAnswers rememberedAnswers() {
    return new RememberedAnswers(sql);
  }

  public KnownKeys knownKeys() {
    return new KnownKeys(sql);
  }
}
