package dev.routeslip.engine.state;

/** Who has a seat: one person, or any member of a group. */
public record Holder(String name, boolean group) {
  public static Holder ofPerson(String username) {
    return new Holder(username, false);
  }

  public static Holder ofGroup(String name) {
    return new Holder(name, true);
  }
}
