package dev.routeslip.service.view;

import dev.routeslip.engine.state.Holder;
import dev.routeslip.service.Work;
import dev.routeslip.text.Label;
import dev.routeslip.text.Message;
import java.util.ArrayList;
import java.util.List;

/** Names those who hold seats. */
public final class Holders {
  private Holders() {}

  public static String name(Work work, Holder holder) {
    return holder.group()
        ? work.words().say("tracker.group", Label.humanised(holder.name()))
        : work.directory().nameOf(holder.name());
  }

  /** "Ada, Ben and 3 more". */
  public static String inWords(Work work, List<Holder> holders, int most) {
    List<Holder> distinct = holders.stream().distinct().toList();
    int named = distinct.size() <= most ? distinct.size() : most - 1;
    List<Object> parts =
        new ArrayList<>(distinct.stream().limit(named).map(holder -> name(work, holder)).toList());
    if (named < distinct.size()) {
      parts.add(Message.of("tracker.more", distinct.size() - named));
    }
    return work.words().list(parts);
  }
}
