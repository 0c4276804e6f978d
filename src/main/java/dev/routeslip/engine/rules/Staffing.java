package dev.routeslip.engine.rules;

import dev.routeslip.engine.state.Holder;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.form.stage.Reviewers;
import dev.routeslip.form.stage.Stage;
import dev.routeslip.form.stage.Strategy;
import dev.routeslip.form.stage.Track;
import dev.routeslip.people.Directory;
import dev.routeslip.people.Person;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Says whom a stage would ask now. */
public record Staffing(Submission submission, World world, Stage stage) {
  /** A seat to open. */
  public record Opening(Holder holder, int level) {}

  public List<Opening> openings(Track track) {
    List<Opening> pool = pool(track);
    return track.strategy() == Strategy.Plain.ROUND_ROBIN
        ? leastLoaded(pool).stream().limit(1).toList()
        : pool;
  }

  /** All who could be asked, before round robin picks one. */
  public List<Opening> pool(Track track) {
    return track.strategy() instanceof Strategy.Hierarchy hierarchy
        ? hierarchy(track, hierarchy)
        : named(track, track.reviewers());
  }

  /** Those who may take the seats that a track lacks, the least busy first. */
  public List<Opening> fallback(Track track) {
    Reviewers fallback = stage.review().fallback();
    return fallback == null ? List.of() : leastLoaded(named(track, fallback));
  }

  /** Whether every required track could close, with the fallback's help. */
  public boolean isPossible() {
    return stage.review().tracks().stream()
        .filter(Track::required)
        .allMatch(
            track -> {
              List<Opening> openings = openings(track);
              long able =
                  Stream.concat(openings.stream(), fallback(track).stream())
                      .map(Opening::holder)
                      .distinct()
                      .filter(holder -> canDecide(holder, track, Set.of()))
                      .count();
              return able >= track.strategy().needed(openings.size());
            });
  }

  /** Whether someone could decide a seat in these hands, leaving out the people named. */
  public boolean canDecide(Holder holder, Track track, Set<String> engaged) {
    if (!holder.group()) {
      return mayBeAsked(holder.name(), track) && !engaged.contains(holder.name());
    }
    Set<String> excluded = new HashSet<>(engaged);
    if (!stage.review().admitsSubmitter(track)) {
      excluded.add(submission.submitter());
    }
    return world.directory().hasReviewerBesides(holder.name(), excluded);
  }

  public boolean mayBeAsked(String username, Track track) {
    return !isBarredSubmitter(username, track) && world.directory().canBeAsked(username);
  }

  public boolean isBarredSubmitter(String username, Track track) {
    return username.equals(submission.submitter()) && !stage.review().admitsSubmitter(track);
  }

  private List<Opening> named(Track track, Reviewers reviewers) {
    Directory directory = world.directory();
    if (reviewers.method() == Reviewers.Method.GROUP && track.strategy() == Strategy.Plain.ANYONE) {
      return List.of(new Opening(Holder.ofGroup(reviewers.target()), 0));
    }
    List<String> people =
        switch (reviewers.method()) {
          case STATIC ->
              reviewers.targets().stream()
                  .flatMap(target -> directory.find(target).stream())
                  .map(Person::username)
                  .toList();
          case GROUP -> directory.reviewersIn(reviewers.target());
          case RELATIONSHIP -> directory.related(submission.submitter(), reviewers.target());
          case FIELD -> submission.answers().text(reviewers.target()).stream().toList();
          case SELF -> List.of(submission.submitter());
        };
    return people.stream()
        .distinct()
        .filter(person -> mayBeAsked(person, track))
        .map(person -> new Opening(Holder.ofPerson(person), 0))
        .toList();
  }

  private List<Opening> hierarchy(Track track, Strategy.Hierarchy hierarchy) {
    List<List<String>> levels = levels(track.reviewers(), hierarchy);
    Set<String> seated = new HashSet<>();
    List<Opening> openings = new ArrayList<>();
    for (int level = 0; level < levels.size(); level++) {
      for (String person : levels.get(level)) {
        if (mayBeAsked(person, track) && seated.add(person)) {
          openings.add(new Opening(Holder.ofPerson(person), hierarchy.inOrder() ? level : 0));
        }
      }
    }
    return openings;
  }

  private List<List<String>> levels(Reviewers reviewers, Strategy.Hierarchy hierarchy) {
    Directory directory = world.directory();
    int height = hierarchy.levels().count(world.scopeOf(submission));
    List<List<String>> levels = new ArrayList<>();
    if (reviewers.method() == Reviewers.Method.GROUP) {
      levels.add(hierarchy.includesBase() ? directory.reviewersIn(reviewers.target()) : List.of());
      directory.ancestors(reviewers.target()).stream()
          .limit(height)
          .map(directory::reviewersIn)
          .forEach(levels::add);
      return levels;
    }
    Optional<String> base =
        hierarchy.baseField() == null
            ? Optional.of(submission.submitter())
            : submission.answers().text(hierarchy.baseField());
    base.ifPresent(
        person -> {
          levels.add(hierarchy.includesBase() ? List.of(person) : List.of());
          levels.addAll(directory.levelsAbove(person, reviewers.target(), height));
        });
    return levels;
  }

  private List<Opening> leastLoaded(List<Opening> openings) {
    if (openings.size() < 2) {
      return openings;
    }
    Function<Opening, Directory.Workload> load =
        opening -> world.directory().workload(opening.holder().name());
    return openings.stream()
        .sorted(
            Comparator.comparing(
                    load,
                    Comparator.comparingInt(Directory.Workload::openSeats)
                        .thenComparingLong(Directory.Workload::lastPicked))
                .thenComparing(opening -> opening.holder().name()))
        .toList();
  }
}
