package dev.routeslip.engine;

import dev.routeslip.engine.rules.Claim;
import dev.routeslip.engine.rules.Rights;
import dev.routeslip.engine.rules.Seating;
import dev.routeslip.engine.rules.World;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.stage.Status;
import dev.routeslip.people.Person;
import dev.routeslip.text.Refusal;
import java.util.List;

/** One person before one submission, as it is before they act. */
final class Situation {
  private final Submission submission;
  private final Person person;
  private final World world;
  private final Rights rights;
  private final Seating seating;
  private final List<Claim> claims;

  Situation(Submission submission, Person person, World world) {
    this.submission = submission;
    this.person = person;
    this.world = world;
    this.rights = new Rights(submission, person, world);
    this.seating = new Seating(submission, world);
    this.claims = seating.claimsOf(person);
  }

  Submission submission() {
    return submission;
  }

  Person person() {
    return person;
  }

  World world() {
    return world;
  }

  Rights rights() {
    return rights;
  }

  Seating seating() {
    return seating;
  }

  List<Claim> claims() {
    return claims;
  }

  /** This person's claims, or the refusal that says why they have none. */
  List<Claim> requireClaims() {
    if (!claims.isEmpty()) {
      return claims;
    }
    throw new Overtaking(submission, world.directory())
        .ofSeatHeldBy(person)
        .orElseGet(
            () -> Refusal.forbidden(rights.isOwner() ? "action.ownSubmission" : "action.notAsked"));
  }

  /** Those claims whose seat this person may also pass on. */
  List<Claim> requireHeldSeats() {
    List<Claim> held = requireClaims().stream().filter(Claim::isInQueue).toList();
    if (held.isEmpty()) {
      throw Refusal.forbidden("action.notAsked");
    }
    return held;
  }

  void requireAdministrator() {
    if (!person.isAdmin()) {
      throw Refusal.forbidden("common.administratorsOnly");
    }
  }

  void requireSubmitted() {
    if (submission.status() == Status.DRAFT) {
      throw Refusal.forbidden("action.stillDraft");
    }
  }
}
