package dev.routeslip.store;

import dev.routeslip.engine.rules.World;
import dev.routeslip.form.FormVersion;
import dev.routeslip.journal.Keyring;
import dev.routeslip.journal.PublicKey;
import dev.routeslip.people.Person;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jooq.DSLContext;
import org.jspecify.annotations.Nullable;

/** The repositories, within one transaction. */
public final class Store {
  private final DSLContext sql;
  private final StoredDirectory directory;
  private final FormVersions forms;

  private final KeyFile keyFile;
  private final List<Runnable> afterCommit = new ArrayList<>();
  private @Nullable Keyring keys;

  Store(DSLContext sql, Map<Long, FormVersion> versions, KeyFile keyFile) {
    this.sql = sql;
    this.keyFile = keyFile;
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
    return new SubmissionLoader(sql, forms, keys().secret());
  }

  public SubmissionWriter submissionWriter() {
    return new SubmissionWriter(sql, directory, keys());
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

  public SettingRows settings() {
    return new SettingRows(sql);
  }

  public SignInRows signIns() {
    return new SignInRows(sql);
  }

  public Figures figures() {
    return new Figures(sql);
  }

  public Outbox outbox() {
    return new Outbox(sql, keys().secret());
  }

  public ReminderRows reminders() {
    return new ReminderRows(sql);
  }

  public TemplateRows mailTemplates() {
    return new TemplateRows(sql);
  }

  public AuditLog auditLog() {
    return new AuditLog(sql);
  }

  public Keyring keys() {
    if (keys == null) {
      keys = keyFile.keys();
    }
    return keys;
  }

  public PublicKey rotateKey() {
    keys = null;
    return keyFile.rotate(knownKeys());
  }

  /** Runs the task once this transaction is on the disk, and not at all if it is undone. */
  public void afterCommit(Runnable task) {
    afterCommit.add(task);
  }

  List<Runnable> tasksAfterCommit() {
    return afterCommit;
  }
}
