package dev.routeslip.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.text.Json;
import dev.routeslip.text.RandomTokens;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.bouncycastle.crypto.generators.SCrypt;
import org.jooq.CloseableDSLContext;
import org.jooq.impl.DSL;

/**
 * Builds an instance folder as libreForms stores it, with real RSA signatures and scrypt hashes.
 */
public final class LibreFormsInstance {
  public static final String FORMS =
      """
      trip:
        __config__:
          form_stages:
            manager: {initial_stage: true, method: relationship, target: supervisor, on_approve: office, on_deny: refused, on_pushback: manager}
            office: {method: group, target: clerks, on_approve: done, on_deny: refused, on_pushback: manager}
            done: {}
            refused: {}
        place: {input_type: text, output_type: !str , required: true}
        cost: {input_type: number, output_type: !float , validators: {le: 500}}
        follows: {input_type: text, output_type: !str , links_to_form: trip}
      """;
  public static final String PASSWORD = "old pässword";
  private static final KeyPair SIGNERS_KEY = newKey();
  private static final KeyPair OTHER_KEY = newKey();
  private final Path folder;
  private final List<Document> documents = new ArrayList<>();

  public LibreFormsInstance(Path folder) {
    this.folder = folder;
  }

  public static String id(int number) {
    return "67c6f0a6" + HexFormat.of().toHexDigits((long) number);
  }

  /**
   * {@code data} is written exactly as Python's {@code json.dumps(sort_keys=True)} would, since
   * that text is what is signed.
   */
  public Document add(int number, String by, String data) {
    Document document = new Document(number, by, data);
    documents.add(document);
    return document;
  }

  public Path write() throws IOException {
    Files.createDirectories(folder);
    try (Writer out = Files.newBufferedWriter(folder.resolve("production_trip.json"))) {
      out.write("{\"_default\": {");
      for (int index = 0; index < documents.size(); index++) {
        out.write(
            (index == 0 ? "\n" : ",\n")
                + "\""
                + documents.get(index).metadata.get("document_id").asText()
                + "\": "
                + documents.get(index).json());
      }
      out.write("}}");
    }
    if (!Files.exists(folder.resolve("app.sqlite"))) {
      writePeople();
    }
    return folder;
  }

  public String asAdministratorsJson() {
    return documents.stream()
        .map(Document::json)
        .collect(joining(", ", "{\"status\": \"success\", \"submissions\": [", "]}"));
  }

  public static String publicKey(String username) {
    return "-----BEGIN PUBLIC KEY-----\n"
        + Base64.getMimeEncoder(64, new byte[] {'\n'})
            .encodeToString(
                (username.equals("clara") ? OTHER_KEY : SIGNERS_KEY).getPublic().getEncoded())
        + "\n-----END PUBLIC KEY-----\n";
  }

  /** Tess and Twin share an address, and Clara's public key is not the one that she signed with. */
  private void writePeople() {
    try (CloseableDSLContext open = DSL.using("jdbc:sqlite:" + folder.resolve("app.sqlite"))) {
      Stream.of(
              "user (id integer primary key, email varchar, password blob, username varchar, active boolean, public_key blob, api_key varchar, site_admin boolean, no_login boolean)",
              "\"group\" (id integer primary key, name varchar, permissions json)",
              "user_group_association (user_id integer, group_id integer)",
              "relationship_types (id integer primary key, name varchar, reciprocal_name varchar, description text, exclusive boolean)",
              "user_relationships (id integer primary key, user_id integer, related_user_id integer, relationship_type_id integer)")
          .forEach(table -> open.execute("create table " + table));
      byte[] salt = RandomTokens.bytes(16);
      byte[] hash =
          org.bouncycastle.util.Arrays.concatenate(
              salt, SCrypt.generate(PASSWORD.getBytes(UTF_8), salt, 16_384, 8, 1, 32));
      List<String> users = List.of("tess", "boss", "clara", "chief", "twin", "mia");
      for (String user : users) {
        open.execute(
            "insert into user values (?, ?, ?, ?, 1, ?, 'old-api-key', ?, 0)",
            users.indexOf(user) + 1,
            (user.equals("twin") ? "tess" : user) + "@old.example",
            hash,
            user,
            publicKey(user).getBytes(UTF_8),
            Set.of("chief", "mia").contains(user));
      }
      open.execute(
          "insert into \"group\" values (1, 'clerks', ?)",
          "[\"trip:read_all\", \"trip:update_all\", \"trip:sign_own\"]");
      open.execute("insert into user_group_association values (3, 1)");
      open.execute("insert into relationship_types values (1, 'supervisor', 'supervisee', '', 1)");
      open.execute("insert into user_relationships values (1, 1, 2, 1)");
    }
  }

  private static KeyPair newKey() {
    try {
      KeyPairGenerator rsa = KeyPairGenerator.getInstance("RSA");
      rsa.initialize(2048);
      return rsa.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }

  public static final class Document {
    private static final Map<String, String> SIGNED = new ConcurrentHashMap<>();
    public final ObjectNode metadata;
    private final List<String> journal = new ArrayList<>();
    private String data;

    Document(int number, String by, String data) {
      this.data = data;
      metadata =
          Json.object()
              .put("is_deleted", false)
              .put("document_id", id(number))
              .put("form_name", "trip")
              .put("timezone", "America/New_York")
              .put("created_at", time())
              .put("last_modified", time())
              .put("ip_address", "192.0.2.7")
              .put("created_by", by);
      metadata.putObject("signatures");
      metadata.put("last_editor", by).putArray("linked_user_fields");
      metadata.putObject("linked_form_fields").put("follows", "trip");
      metadata.put("unregistered_form_submission", by.contains("@")).put("form_stage", "manager");
      journal.add("{\"data\": " + data + ", \"metadata\": " + metadata + "}");
    }

    public Document approvedBy(String user, String next) {
      metadata
          .withObjectProperty("signatures")
          .putArray(user)
          .add(SIGNED.computeIfAbsent(data, Document::sign))
          .add(time())
          .add(metadata.get("form_stage"));
      return log(
          "",
          user,
          Json.object()
              .put("reviewer_comments", "")
              .put("form_stage", next)
              .set("signatures", metadata.get("signatures").deepCopy()));
    }

    public Document movedBy(String user, String next, String comment) {
      return log("", user, Json.object().put("reviewer_comments", comment).put("form_stage", next));
    }

    public Document editedBy(String user, String changed, String whole) {
      data = whole;
      return log("\"data\": " + changed + ", ", user, Json.object());
    }

    public Document deletedBy(String user) {
      return log("", user, Json.object().put("is_deleted", true));
    }

    private Document log(String changedData, String user, ObjectNode changed) {
      metadata.setAll(
          changed
              .put("last_modified", time())
              .put("last_editor", user)
              .put("ip_address", "192.0.2.7"));
      journal.add("{" + changedData + "\"metadata\": " + changed + "}");
      return this;
    }

    private String time() {
      return "2025-03-%02dT09:15:02.123456-05:00".formatted(4 + journal.size());
    }

    private String json() {
      String head = metadata.toString();
      return "{\"data\": "
          + data
          + ", \"metadata\": "
          + head.substring(0, head.length() - 1)
          + ", \"journal\": ["
          + String.join(", ", journal)
          + "]}}";
    }

    private static String sign(String text) {
      try {
        Signature pss = Signature.getInstance("RSASSA-PSS");
        pss.setParameter(new PSSParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, 222, 1));
        pss.initSign(SIGNERS_KEY.getPrivate());
        pss.update(text.getBytes(UTF_8));
        return HexFormat.of().formatHex(pss.sign());
      } catch (GeneralSecurityException e) {
        throw new AssertionError(e);
      }
    }
  }
}
