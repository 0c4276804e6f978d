package dev.routeslip.service.libreforms;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.routeslip.form.Form;
import dev.routeslip.form.FormVersion;
import dev.routeslip.form.field.kind.LinkKind;
import dev.routeslip.form.stage.Status;
import dev.routeslip.service.Caller;
import dev.routeslip.service.Transaction;
import dev.routeslip.service.Transactions;
import dev.routeslip.store.PageRequest;
import dev.routeslip.store.list.SubmissionQuery;
import dev.routeslip.text.HeapPermits;
import dev.routeslip.text.Json;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.TextNormalizer;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/**
 * Lists submissions as libreForms documents. Only ids are held in memory, and the documents are
 * made a few at a time as they are read.
 */
public record DocumentListService(Transactions transactions) {
  private static final int IDS_AT_ONCE = 1_000;
  private static final int BATCH = 100;
  private static final int BATCH_CHARACTERS = 500_000;
  private static final int MOST_SORTED = 200_000;
  private static final int MAX_SORT_KEY = 100;

  /** {@code sortBy} is empty for the order of creation. */
  public record Options(
      Predicate<JsonNode> filter, String sortBy, boolean descending, boolean withJournal) {
    public static Options all(boolean withJournal) {
      return new Options(document -> true, "", false, withJournal);
    }
  }

  /** {@code form} is empty for every form, and {@code words} for every document. */
  public Iterator<ObjectNode> find(Caller caller, String form, String words, Options options) {
    return list(
        caller,
        ids(caller, SubmissionQuery.of(SubmissionQuery.ListScope.ALL).ofForm(form, words)),
        options);
  }

  public Iterator<ObjectNode> needingAction(Caller caller, boolean withJournal) {
    return list(
        caller,
        ids(caller, SubmissionQuery.of(SubmissionQuery.ListScope.QUEUE)),
        Options.all(withJournal));
  }

  public int countNeedingAction(Caller caller) {
    return ids(caller, SubmissionQuery.of(SubmissionQuery.ListScope.QUEUE)).length;
  }

  /** The documents that link to this one, last changed first. */
  public Iterator<ObjectNode> linkingTo(Caller caller, DocumentService.Address address) {
    List<String> forms =
        transactions.read(
            caller,
            tx -> {
              DocumentService.find(tx, address, false);
              return tx.repositories().forms().all().stream()
                  .map(FormVersion::form)
                  .filter(
                      form ->
                          form.fields().all().stream()
                              .anyMatch(
                                  field ->
                                      field.kind() instanceof LinkKind link
                                          && link.form().equals(address.form())))
                  .map(Form::name)
                  .distinct()
                  .toList();
            });
    long[] ids =
        forms.stream()
            .flatMapToLong(
                form ->
                    LongStream.of(
                        readableIds(
                            caller,
                            SubmissionQuery.of(SubmissionQuery.ListScope.ALL).ofForm(form, ""))))
            .toArray();
    return list(
        caller,
        ids,
        new Options(
            document ->
                document
                    .at("/metadata/linked_form_fields")
                    .propertyStream()
                    .anyMatch(
                        link ->
                            document
                                .path("data")
                                .path(link.getKey())
                                .asText()
                                .equals(address.documentId())),
            DocumentFilter.METADATA_PREFIX + "last_modified",
            true,
            false));
  }

  private long[] ids(Caller caller, SubmissionQuery query) {
    if (!query.form().isEmpty()
        && transactions.read(
            caller, tx -> tx.repositories().forms().latest(query.form()).isEmpty())) {
      throw RefusedException.notFound("form.notFound", query.form());
    }
    return readableIds(caller, query);
  }

  private long[] readableIds(Caller caller, SubmissionQuery query) {
    LongStream.Builder ids = LongStream.builder();
    List<Long> page = List.of();
    do {
      PageRequest paging =
          new PageRequest(
              "", false, 0, IDS_AT_ONCE, page.isEmpty() ? null : page.get(page.size() - 1));
      page = transactions.read(caller, tx -> tx.submissions().finder().ids(query, paging));
      page.forEach(ids::add);
    } while (page.size() == IDS_AT_ONCE);
    return ids.build().sorted().toArray();
  }

  private Iterator<ObjectNode> list(Caller caller, long[] ids, Options options) {
    Iterator<Found> found =
        new Batches(
            caller, options.sortBy().isEmpty() ? ids : sorted(caller, ids, options), options);
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return found.hasNext();
      }

      @Override
      public ObjectNode next() {
        return found.next().document();
      }
    };
  }

  private long[] sorted(Caller caller, long[] ids, Options options) {
    record Key(long id, JsonNode value) {}
    List<Key> keys = new ArrayList<>();
    new Batches(caller, ids, new Options(options.filter(), "", false, false))
        .forEachRemaining(
            found -> {
              if (keys.size() == MOST_SORTED) {
                throw RefusedException.tooLarge("libreforms.tooManyToSort", MOST_SORTED);
              }
              JsonNode value = DocumentFilter.valueOf(found.document(), options.sortBy());
              boolean isTime =
                  !found.document().path("data").has(options.sortBy())
                      && options.sortBy().matches(".*(created_at|last_modified)");
              keys.add(
                  new Key(
                      found.id(),
                      value.isNumber()
                          ? value
                          : isTime
                              ? Json.tree(
                                  new OldDocument(found.document())
                                      .time(value.asText())
                                      .map(Instant::toEpochMilli)
                                      .orElse(0L))
                              : TextNode.valueOf(
                                  TextNormalizer.shortened(
                                      value.isContainerNode() ? value.toString() : value.asText(""),
                                      MAX_SORT_KEY))));
            });
    Comparator<Key> order =
        Comparator.comparing(Key::value, DocumentFilter.ORDER).thenComparingLong(Key::id);
    return keys.stream()
        .sorted(options.descending() ? order.reversed() : order)
        .mapToLong(Key::id)
        .toArray();
  }

  private record Found(long id, ObjectNode document) {}

  /** Reads each batch in a transaction of its own, so that a slow client holds no connection. */
  private final class Batches implements Iterator<Found> {
    private final Caller caller;
    private final long[] ids;
    private final Options options;
    private final Deque<Found> ready = new ArrayDeque<>();
    private int position;

    Batches(Caller caller, long[] ids, Options options) {
      this.caller = caller;
      this.ids = ids;
      this.options = options;
    }

    @Override
    public boolean hasNext() {
      while (ready.isEmpty() && position < ids.length) {
        HeapPermits.release();
        List<Long> some =
            Arrays.stream(ids, position, Math.min(ids.length, position + BATCH)).boxed().toList();
        Batch batch = transactions.read(caller, tx -> read(tx, some));
        ready.addAll(batch.found());
        position += batch.idsUsed();
      }
      return !ready.isEmpty();
    }

    @Override
    public Found next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      return ready.remove();
    }

    private Batch read(Transaction tx, List<Long> some) {
      List<Found> found = new ArrayList<>();
      AtomicInteger characters = new AtomicInteger();
      tx.submissions()
          .eachReadable(
              some,
              stored -> {
                if (stored.submission().status() != Status.DRAFT
                    && !stored.submission().workflowState().isDeleted()) {
                  DocumentView view = new DocumentView(tx, stored);
                  ObjectNode document = view.document(false);
                  if (options.filter().test(document)) {
                    found.add(
                        new Found(
                            stored.submission().id(),
                            options.withJournal() ? view.document(true) : document));
                    characters.addAndGet(
                        found.get(found.size() - 1).document().toString().length());
                  }
                }
                return characters.get() < BATCH_CHARACTERS;
              });
      return new Batch(
          found,
          characters.get() < BATCH_CHARACTERS
              ? some.size()
              : some.indexOf(found.get(found.size() - 1).id()) + 1);
    }
  }

  private record Batch(List<Found> found, int idsUsed) {}
}
