package dev.routeslip.engine;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** Random forms, directories and moves, for {@link PromisesTest}. */
final class RandomWorkflows {
  static final String SUBMITTER = "sam";
  static final List<String> PEOPLE = List.of(SUBMITTER, "a", "b", "c", "d", "e");

  /** Its numbers pick people and values when it is played, so any move fits any state. */
  record Move(String kind, int who, int other, int number) {}

  record Place(Set<String> groups, String manager) {}

  private RandomWorkflows() {}

  /** A line of stages s0, s1, …, which an amount can skip or cut short. */
  static Arbitrary<String> forms() {
    return stage()
        .list()
        .ofMinSize(1)
        .ofMaxSize(3)
        .map(
            stages -> {
              StringBuilder file =
                  new StringBuilder(
                      "f:\n  __config__:\n    minor_fields: [note]\n    form_stages:\n");
              for (int index = 0; index < stages.size(); index++) {
                String next = index + 1 < stages.size() ? "s" + (index + 1) : "approved";
                file.append(
                    "      s%d: {initial_stage: %b, on_deny: denied, %s}\n"
                        .formatted(index, index == 0, stages.get(index).replace("NEXT", next)));
              }
              return file
                  + "  amount: {input_type: number, required: true}\n  purpose: {input_type: text}\n  note: {input_type: text}\n";
            });
  }

  static Arbitrary<List<Place>> directories() {
    return Combinators.combine(
            Arbitraries.of(
                List.of(
                    Set.of("red"),
                    Set.of("blue"),
                    Set.of("red", "blue"),
                    Set.of("red"),
                    Set.<String>of())),
            Arbitraries.of(PEOPLE))
        .as(Place::new)
        .list()
        .ofSize(PEOPLE.size());
  }

  static Arbitrary<List<Move>> moves() {
    Arbitrary<String> kinds =
        Arbitraries.of(
            "approve",
            "approve",
            "approve",
            "approve",
            "approve",
            "approve",
            "approve_changing",
            "approve_changing",
            "deny",
            "pushback",
            "pushback",
            "submit",
            "submit",
            "edit",
            "edit",
            "delegate",
            "escalate",
            "check_in",
            "reassign",
            "add_stages",
            "set_stage",
            "leave",
            "return",
            "regroup",
            "away",
            "wait",
            "publish",
            "publish",
            "migrate",
            "unsign");
    Arbitrary<Integer> any =
        Arbitraries.integers()
            .between(0, 59)
            .withDistribution(net.jqwik.api.RandomDistribution.uniform());
    return Combinators.combine(kinds, any, any, any)
        .as(Move::new)
        .list()
        .ofMinSize(12)
        .ofMaxSize(24);
  }

  private static Arbitrary<String> stage() {
    Arbitrary<String> who =
        Arbitraries.frequencyOf(
            net.jqwik.api.Tuple.of(4, track()),
            net.jqwik.api.Tuple.of(
                1,
                Combinators.combine(track(), track(), Arbitraries.of(true, false))
                    .as("parallel: {x: {%s}, y: {%s, required: %b}}"::formatted)));
    return Combinators.combine(
            who,
            Arbitraries.of(
                "on_approve: NEXT",
                "on_approve: NEXT",
                "on_approve: [{when: amount < 10, to: approved}, {to: NEXT}]"),
            Arbitraries.of(
                "on_pushback: submitter", "on_pushback: previous", "on_pushback: choose"),
            Arbitraries.of(
                "",
                "",
                "",
                "when: amount > 30",
                "when: amount > 30",
                "required: false",
                "deny_rule: unreachable",
                "allow_self_approval: true",
                "action: check_in_verify"),
            Arbitraries.of(
                "", "allow_higher_level: true", "editable: [amount]", "editable: [amount]"),
            Arbitraries.of(
                "",
                "fallback: {method: group, target: blue}",
                "fallback: {method: static, target: [e, sam]}"),
            Arbitraries.of(
                "",
                "due_in: 1d",
                "due_in: 1bd, timeout_action: escalate",
                "due_in: 1d, timeout_action: delegate, delegate_to: a",
                "due_in: 2d, timeout_action: auto_approve",
                "due_in: 2d, timeout_action: reject"))
        .as(
            (a, b, c, d, e, f, g) ->
                Stream.of(a, b, c, d, e, f, g)
                    .filter(part -> !part.isEmpty())
                    .collect(joining(", ")));
  }

  private static Arbitrary<String> track() {
    return Arbitraries.oneOf(
        Combinators.combine(
                Arbitraries.of(
                    "method: group, target: red",
                    "method: group, target: blue",
                    "method: static, target: [a, b, sam]"),
                Arbitraries.of(
                    "anyone",
                    "round_robin",
                    "consensus",
                    "majority",
                    "quorum, quorum_count: 2",
                    "percentage, percentage_required: 66.67"))
            .as("%s, strategy: %s"::formatted),
        Arbitraries.of(
            "method: group, target: red, strategy: consensus",
            "method: group, target: red, strategy: quorum, quorum_count: 2",
            "method: relationship, target: manager",
            "method: relationship, target: manager, strategy: hierarchy_up, hierarchy_levels: 'IF(amount > 30, 3, 1)'",
            "method: relationship, target: manager, strategy: hierarchy_chain, hierarchy_levels: 2, in_order: true"));
  }
}
