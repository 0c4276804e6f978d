package dev.routeslip.service;

import dev.routeslip.service.access.SecondFactors;
import dev.routeslip.service.access.SingleSignOn;
import dev.routeslip.service.design.Designs;
import dev.routeslip.service.design.DryRuns;
import dev.routeslip.service.design.Replays;
import dev.routeslip.service.outbox.Deliveries;
import dev.routeslip.service.outbox.MailTemplates;
import dev.routeslip.service.outbox.Reminders;
import dev.routeslip.service.report.Insights;

/** The use cases, over one desk. */
public record Services(Desk desk) {
  public Submissions submissions() {
    return new Submissions(desk);
  }

  public Batches batches() {
    return new Batches(desk);
  }

  public Overviews overviews() {
    return new Overviews(desk);
  }

  public Sheets sheets() {
    return new Sheets(desk);
  }

  public Forms forms() {
    return new Forms(desk);
  }

  public Organisation organisation() {
    return new Organisation(desk);
  }

  public SignIns signIns() {
    return new SignIns(desk);
  }

  public Tokens tokens() {
    return new Tokens(desk);
  }

  public Attachments attachments() {
    return new Attachments(desk);
  }

  public Repeats repeats() {
    return new Repeats(desk);
  }

  public Proofs proofs() {
    return new Proofs(desk);
  }

  public AuditTrail auditTrail() {
    return new AuditTrail(desk);
  }

  public Migrations migrations() {
    return new Migrations(desk);
  }

  public Deliveries deliveries() {
    return new Deliveries(desk);
  }

  public MailTemplates mailTemplates() {
    return new MailTemplates(desk);
  }

  public Reminders reminders() {
    return new Reminders(desk);
  }

  public SiteSettings settings() {
    return new SiteSettings(desk);
  }

  public PeopleImports peopleImports() {
    return new PeopleImports(desk);
  }

  public SecondFactors secondFactors() {
    return new SecondFactors(desk);
  }

  public SingleSignOn singleSignOn() {
    return new SingleSignOn(desk);
  }

  public Insights insights() {
    return new Insights(desk);
  }

  public Designs designs() {
    return new Designs(desk);
  }

  public DryRuns dryRuns() {
    return new DryRuns(desk);
  }

  public Replays replays() {
    return new Replays(desk);
  }

  public Upkeep upkeep() {
    return new Upkeep(desk);
  }
}
