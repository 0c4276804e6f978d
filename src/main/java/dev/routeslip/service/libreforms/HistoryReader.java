package dev.routeslip.service.libreforms;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.engine.state.ImportedHistory;
import dev.routeslip.form.Form;
import dev.routeslip.form.stage.Decision;
import dev.routeslip.text.Json;
import dev.routeslip.text.TextNormalizer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Reads an old document's journal, whose entries name no action, and checks its signatures. */
final class HistoryReader {
  private static final int HASH_BYTES = 32;
  private final OldDirectory directory;
  private final UnaryOperator<String> personHere;
  private final Map<String, Optional<RSAPublicKey>> keys = new HashMap<>();

  HistoryReader(OldDirectory directory, UnaryOperator<String> personHere) {
    this.directory = directory;
    this.personHere = personHere;
  }

  List<ImportedHistory.Step> stepsOf(OldDocument document, Form form) {
    List<ImportedHistory.Step> steps = new ArrayList<>();
    steps.add(
        new ImportedHistory.Step(
            ImportedHistory.Act.CREATE,
            personHere.apply(document.text("created_by")),
            document.createdAt(),
            "",
            "",
            "",
            null));
    ObjectNode data = Json.object();
    Set<String> seen = new HashSet<>();
    String stage = "";
    for (JsonNode entry : document.metadata().path("journal")) {
      JsonNode meta = entry.path("metadata");
      entry.path("data").forEachEntry(data::set);
      String editor = meta.path("last_editor").asText("");
      String next = line(meta.path("form_stage").asText(stage));
      if (!meta.has("created_at")) {
        ImportedHistory.Act act = actOf(entry, form, stage, next);
        String signature = meta.path("signatures").path(editor).path(0).asText("");
        seen.add(editor + " " + signature);
        steps.add(
            new ImportedHistory.Step(
                act,
                personHere.apply(editor),
                document
                    .time(meta.path("last_modified").asText(""))
                    .orElse(steps.get(steps.size() - 1).at()),
                stage,
                next,
                meta.path("reviewer_comments").asText(""),
                act == ImportedHistory.Act.APPROVE
                    ? check(editor, signature, document.data(), data)
                    : null));
      }
      stage = next;
    }
    // A signature that the journal lacks is still checked and shown.
    document
        .metadata()
        .path("signatures")
        .forEachEntry(
            (signer, signed) -> {
              if (!seen.contains(signer + " " + signed.path(0).asText(""))) {
                String at = line(signed.path(2).asText(""));
                steps.add(
                    new ImportedHistory.Step(
                        ImportedHistory.Act.APPROVE,
                        personHere.apply(signer),
                        document.time(signed.path(1).asText("")).orElse(document.createdAt()),
                        at,
                        at,
                        "",
                        check(
                            signer, signed.path(0).asText(""), document.data(), document.data())));
              }
            });
    return steps;
  }

  private static ImportedHistory.Act actOf(JsonNode entry, Form form, String stage, String next) {
    JsonNode meta = entry.path("metadata");
    if (meta.has("signatures")) {
      return ImportedHistory.Act.APPROVE;
    } else if (meta.has("is_deleted")) {
      return meta.get("is_deleted").asBoolean()
          ? ImportedHistory.Act.DELETE
          : ImportedHistory.Act.RESTORE;
    } else if (!meta.has("form_stage") && !meta.has("reviewer_comments")) {
      return ImportedHistory.Act.EDIT;
    }
    List<Decision> fitting =
        Stream.of(Decision.CONFIRM, Decision.DENY, Decision.PUSHBACK)
            .filter(
                decision ->
                    form.workflow().stage(stage).flatMap(found -> found.route(decision)).stream()
                        .flatMap(route -> route.branches().stream())
                        .anyMatch(branch -> branch.to().equals(next)))
            .toList();
    return fitting.size() == 1
        ? ImportedHistory.Act.valueOf(fitting.get(0).name())
        : ImportedHistory.Act.DECIDE;
  }

  private ImportedHistory.Signature check(String signer, String hex, JsonNode last, JsonNode then) {
    return keys.computeIfAbsent(signer, name -> parse(directory.publicKeyOf(name)))
        .map(
            key ->
                signed(key, hex, last)
                    ? ImportedHistory.Signature.VALID
                    : signed(key, hex, then)
                        ? ImportedHistory.Signature.EARLIER
                        : ImportedHistory.Signature.INVALID)
        .orElse(ImportedHistory.Signature.UNCHECKED);
  }

  /** RSA-PSS with SHA-256 and the longest salt that the key has room for. */
  private static boolean signed(RSAPublicKey key, String hex, JsonNode data) {
    try {
      Signature pss = Signature.getInstance("RSASSA-PSS");
      pss.setParameter(
          new PSSParameterSpec(
              "SHA-256",
              "MGF1",
              MGF1ParameterSpec.SHA256,
              (key.getModulus().bitLength() + 6) / 8 - HASH_BYTES - 2,
              1));
      pss.initVerify(key);
      pss.update(PythonJson.of(data).getBytes(UTF_8));
      return pss.verify(HexFormat.of().parseHex(hex));
    } catch (GeneralSecurityException | IllegalArgumentException malformed) {
      return false;
    }
  }

  private static Optional<RSAPublicKey> parse(String pem) {
    try {
      return Optional.of(
          (RSAPublicKey)
              KeyFactory.getInstance("RSA")
                  .generatePublic(
                      new X509EncodedKeySpec(
                          Base64.getMimeDecoder().decode(pem.replaceAll("-----[^-]*-----", "")))));
    } catch (GeneralSecurityException | IllegalArgumentException noKey) {
      return Optional.empty();
    }
  }

  private static String line(String text) {
    return TextNormalizer.shortenedLine(text);
  }
}
