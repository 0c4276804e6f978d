package dev.routeslip.web.page;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.form.field.PostedInputs;
import dev.routeslip.form.field.kind.FilesKind;
import dev.routeslip.form.field.kind.PersonKind;
import dev.routeslip.form.field.kind.TableKind;
import dev.routeslip.form.value.DateParser;
import dev.routeslip.form.value.InvalidValueException;
import dev.routeslip.form.value.Value;
import dev.routeslip.people.Person;
import dev.routeslip.service.IdempotencyService;
import dev.routeslip.service.attachment.AttachmentService;
import dev.routeslip.service.auth.ApiTokenService;
import dev.routeslip.service.view.SelectOption;
import dev.routeslip.store.sql.WriteScope;
import dev.routeslip.text.FieldError;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.Sha256;
import dev.routeslip.text.TextNormalizer;
import dev.routeslip.web.RequestContext;
import io.javalin.http.Context;
import io.javalin.http.UploadedFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what a page's form posted. */
public final class FormParams {
  /**
   * Prefixes the inputs for a form's fields, so that their names cannot collide with the page's own
   * inputs.
   */
  private static final String ANSWER_PREFIX = "f.";

  private static final String UPLOAD_PREFIX = "upload.";

  /** Ends the name of an upload that joins a field's files, instead of replacing its file. */
  private static final String ADDS_FILES = ":more";

  private static final String LOST_FILE_PREFIX = "lost.";
  private static final String LOST_PASSWORD = "_password_lost";
  private static final Pattern ROW_EDIT = Pattern.compile("(add|remove):([^:]+)(?::(\\d{1,4}))?");

  /**
   * The answers that a page posted.
   *
   * @param refusedFiles an error for each file that was not stored
   * @param overLimit set if a file was refused for a rate limit
   */
  public record PostedAnswers(
      PostedInputs posted,
      List<FieldError> refusedFiles,
      RefusedException.@Nullable TooSoonException overLimit) {
    public void requireFilesStored() {
      if (overLimit != null) {
        throw overLimit;
      }
      RefusedException.throwIfAny(refusedFiles);
    }

    /** The answers as hidden inputs, for a page that passes them on to the next request. */
    public List<SelectOption> hidden() {
      return posted.inputs().entrySet().stream()
          .flatMap(
              input ->
                  input.getValue().stream()
                      .map(value -> new SelectOption(value, ANSWER_PREFIX + input.getKey())))
          .toList();
    }
  }

  private FormParams() {}

  public static String text(Context ctx, String name) {
    return TextNormalizer.trimmedLine(raw(ctx, name));
  }

  /** The text of a textarea. */
  public static String multilineText(Context ctx, String name) {
    return TextNormalizer.trimmed(raw(ctx, name));
  }

  /** The value as typed, without trimming. */
  public static String raw(Context ctx, String name) {
    return requireNonNullElse(ctx.formParam(name), "");
  }

  public static Optional<String> optionalText(Context ctx, String name) {
    return Optional.of(text(ctx, name)).filter(text -> !text.isEmpty());
  }

  /** The first {@code maxBytes} bytes of an uploaded file, or empty if no file was chosen. */
  public static Optional<byte[]> file(Context ctx, String name, int maxBytes) throws IOException {
    UploadedFile chosen = ctx.uploadedFile(name);
    if (chosen == null || chosen.filename().isEmpty()) {
      return Optional.empty();
    }
    try (InputStream content = chosen.content()) {
      return Optional.of(content.readNBytes(maxBytes));
    }
  }

  /**
   * The file that the input {@code upload} names, or else the newly chosen {@code file}, which is
   * stored first.
   */
  public static Value.Attachment upload(Context ctx, AttachmentService attachments, long maxBytes) {
    Optional<String> id = optionalText(ctx, "upload");
    if (id.isPresent()) {
      return attachments.find(RequestContext.caller(ctx), id.get());
    }
    UploadedFile chosen = ctx.uploadedFile("file");
    if (chosen == null || chosen.filename().isEmpty()) {
      throw RefusedException.invalid("file", "value.chooseFile");
    }
    try (InputStream content = chosen.content();
        AttachmentService.TemporaryUpload received = attachments.receive(content, maxBytes)) {
      return attachments.store(RequestContext.caller(ctx), received, chosen.filename());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * A password that is to be set; empty if none was typed. Refuses if one was typed, but was not
   * kept over a sign-in.
   */
  public static Optional<String> newPassword(Context ctx) {
    if (ctx.formParam(LOST_PASSWORD) != null) {
      throw RefusedException.invalid("password", "people.passwordLost");
    }
    return Optional.of(raw(ctx, "password")).filter(typed -> !typed.isEmpty());
  }

  public static long tokenDays(Context ctx) {
    return optionalText(ctx, "days")
        .map(days -> days.matches("\\d{1,9}") ? Integer.parseInt(days) : 0)
        .orElse(ApiTokenService.USUAL_DAYS);
  }

  public static Optional<String> person(Context ctx, String name) {
    return optionalText(ctx, name).map(PersonKind::usernameFrom);
  }

  /**
   * Makes a POST idempotent. A double click posts the same page twice; {@code work} runs once, and
   * both requests get its result.
   */
  public static String runOnce(
      Context ctx, IdempotencyService idempotencyService, Supplier<String> work) {
    return optionalText(ctx, "_once").isEmpty()
        ? work.get()
        : idempotencyService.runOnce(
            RequestContext.caller(ctx),
            "page " + Sha256.of(ctx.path() + ctx.formParamMap()),
            "",
            WriteScope.EVERYTHING,
            work);
  }

  /**
   * The posted inputs except passwords, to be posted again later. A hidden input cannot hold a
   * file, so only the file's name is kept.
   */
  public static List<SelectOption> resendable(Context ctx) {
    Map<String, List<String>> inputs = new LinkedHashMap<>(ctx.formParamMap());
    ctx.uploadedFileMap()
        .forEach(
            (name, files) -> {
              if (name.startsWith(UPLOAD_PREFIX) && !files.get(0).filename().isEmpty()) {
                inputs.put(
                    LOST_FILE_PREFIX + name.substring(UPLOAD_PREFIX.length()),
                    List.of(files.get(0).filename()));
              }
            });
    if (!raw(ctx, "password").isEmpty()) {
      inputs.put(LOST_PASSWORD, List.of("yes"));
    }
    return inputs.entrySet().stream()
        .filter(input -> !input.getKey().matches("(\\w+_)?password"))
        .flatMap(
            input ->
                input.getValue().stream().map(value -> new SelectOption(value, input.getKey())))
        .toList();
  }

  public static Map<String, List<String>> typedAnswers(Context ctx) {
    Map<String, List<String>> inputs = new LinkedHashMap<>();
    ctx.formParamMap()
        .forEach(
            (name, values) -> {
              if (name.startsWith(ANSWER_PREFIX)) {
                inputs.put(name.substring(ANSWER_PREFIX.length()), values);
              }
            });
    return inputs;
  }

  /**
   * Reads the answers, stores any uploaded files as attachments, and uses the attachment ids as
   * those answers.
   */
  public static PostedAnswers answers(Context ctx, AttachmentService attachments) {
    Map<String, List<String>> inputs = typedAnswers(ctx);
    List<FieldError> refused = new ArrayList<>();
    List<RefusedException.TooSoonException> overLimit = new ArrayList<>();
    ctx.formParamMap()
        .forEach(
            (name, files) -> {
              if (name.startsWith(LOST_FILE_PREFIX)) {
                refused.add(
                    new FieldError(
                        name.substring(LOST_FILE_PREFIX.length()).replace(ADDS_FILES, ""),
                        Message.verbatim(files.get(0)),
                        Message.of("value.file")));
              }
            });
    ctx.uploadedFileMap()
        .forEach(
            (name, files) -> {
              for (UploadedFile file :
                  files.stream()
                      .filter(
                          chosen -> name.startsWith(UPLOAD_PREFIX) && !chosen.filename().isEmpty())
                      .limit(FilesKind.MAX_FILES + 1)
                      .toList()) {
                boolean adds = name.endsWith(ADDS_FILES);
                String path =
                    name.substring(
                        UPLOAD_PREFIX.length(), name.length() - (adds ? ADDS_FILES.length() : 0));
                try (InputStream content = file.content();
                    AttachmentService.TemporaryUpload received = attachments.receive(content)) {
                  String id =
                      attachments.store(RequestContext.caller(ctx), received, file.filename()).id();
                  inputs.put(
                      path,
                      Stream.concat(
                              adds ? inputs.getOrDefault(path, List.of()).stream() : Stream.empty(),
                              Stream.of(id))
                          .toList());
                  if (!adds) {
                    inputs.remove(path + ":remove");
                  }
                } catch (RefusedException.TooSoonException limited) {
                  overLimit.add(limited);
                } catch (RefusedException refusal) {
                  refused.add(
                      new FieldError(path, Message.verbatim(file.filename()), refusal.reason()));
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              }
            });
    return new PostedAnswers(
        new PostedInputs(inputs), refused, overLimit.stream().findFirst().orElse(null));
  }

  /**
   * Returns the edit for a table's "add row" or "remove row" button. For any other button, the edit
   * does nothing.
   */
  public static Consumer<ObjectNode> rowEdit(Context ctx) {
    Matcher button = ROW_EDIT.matcher(text(ctx, "op"));
    return typed -> {
      if (button.matches() && typed.get(button.group(2)) instanceof ArrayNode rows) {
        if (button.group(3) != null) {
          rows.remove(Integer.parseInt(button.group(3)));
        } else if (rows.size() < TableKind.MAX_ROWS) {
          rows.addObject();
        }
      }
    };
  }

  /**
   * Parses the inputs {@code away.from}, {@code away.until} and {@code away.substitute}. Returns
   * null if all three are empty.
   */
  public static Person.@Nullable Away away(Context ctx) {
    if (Stream.of("away.from", "away.until", "away.substitute")
        .allMatch(name -> text(ctx, name).isEmpty())) {
      return null;
    }
    List<FieldError> errors = new ArrayList<>();
    List<LocalDate> days = new ArrayList<>();
    for (String name : List.of("away.from", "away.until")) {
      try {
        days.add(DateParser.date(text(ctx, name), RequestContext.localizer(ctx)));
      } catch (InvalidValueException bad) {
        errors.add(new FieldError(name, bad.reason()));
      }
    }
    RefusedException.throwIfAny(errors);
    return new Person.Away(days.get(0), days.get(1), person(ctx, "away.substitute").orElse(null));
  }
}
