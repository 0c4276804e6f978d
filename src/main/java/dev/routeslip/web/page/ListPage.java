package dev.routeslip.web.page;

import dev.routeslip.store.Paging;
import dev.routeslip.web.Requests;
import io.javalin.http.Context;

/** Where a page of a list stands in the whole. */
public record ListPage(Paging paging, int total, boolean more) {
  static final int SIZE = 25;

  ListPage(Paging paging, int total) {
    this(paging, total, false);
  }

  static Paging paging(Context ctx, String usualSort) {
    String start = Requests.query(ctx, "start");
    String sort = Requests.query(ctx, "sort");
    return new Paging(
        sort.isEmpty() ? usualSort : sort,
        Requests.query(ctx, "dir").equals("desc"),
        start.matches("\\d{1,9}") ? Integer.parseInt(start) : 0,
        SIZE,
        null);
  }

  public int first() {
    return Math.min(total, paging.offset() + 1);
  }

  public int last() {
    return Math.min(total, paging.offset() + SIZE);
  }

  public int previous() {
    return Math.max(0, paging.offset() - SIZE);
  }
}
