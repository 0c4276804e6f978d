package dev.routeslip.cli.scenario;

import dev.routeslip.journal.Base64Url;
import dev.routeslip.journal.PasskeyEnrolment;
import dev.routeslip.service.Caller;
import dev.routeslip.service.PasskeyDecisions;
import dev.routeslip.service.auth.PasskeyService;
import dev.routeslip.text.Json;
import dev.routeslip.text.RandomTokens;
import dev.routeslip.text.Sha256;
import java.util.HexFormat;
import java.util.function.Function;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** A passkey held in memory, with which a scenario's people pass the stages that ask for one. */
public final class SimulatedPasskey {
  public static final String ORIGIN = "http://localhost";

  /**
   * CBOR for the start of an attestation object without attestation, up to the length of its data.
   */
  private static final String NO_ATTESTATION =
      "a363666d74646e6f6e656761747453746d74a068617574684461746158";

  /** CBOR for the start of an Ed25519 COSE key, up to its 32 bytes. */
  private static final String COSE_KEY = "a4010103272006215820";

  private static final HexFormat HEX = HexFormat.of();
  private final byte[] id = RandomTokens.bytes(16);
  private final Ed25519PrivateKeyParameters key =
      new Ed25519PrivateKeyParameters(RandomTokens.bytes(32));
  private final String origin;

  public SimulatedPasskey(String origin) {
    this.origin = origin;
  }

  public static SimulatedPasskey addedBy(Caller caller, PasskeyService passkeys) {
    SimulatedPasskey passkey = new SimulatedPasskey(ORIGIN);
    passkeys.add(caller, ORIGIN, "", passkey.register(passkeys.challenge(caller.username())));
    return passkey;
  }

  /** Acts as the caller, and once more with this passkey's answer if the act asks for one. */
  public <T> T answering(Caller caller, Function<Caller, T> act) {
    try {
      return act.apply(caller);
    } catch (PasskeyDecisions.PasskeyNeededException needed) {
      return act.apply(caller.withPasskeyAnswer(sign(needed.challenge())));
    }
  }

  public String register(String challenge) {
    String data =
        authenticatorData("45")
            + "00".repeat(16)
            + "0010"
            + HEX.formatHex(id)
            + COSE_KEY
            + HEX.formatHex(key.generatePublicKey().getEncoded());
    return String.join(
        ".",
        Base64Url.encode(id),
        Base64Url.encode(
            HEX.parseHex(NO_ATTESTATION + HEX.toHexDigits((byte) (data.length() / 2)) + data)),
        Base64Url.encode(clientData("webauthn.create", challenge)));
  }

  public String sign(String challenge) {
    String clientData = clientData("webauthn.get", challenge);
    byte[] message = HEX.parseHex(authenticatorData("05") + Sha256.of(clientData));
    byte[] signature = new byte[Ed25519.SIGNATURE_SIZE];
    key.sign(Ed25519.Algorithm.Ed25519, null, message, 0, message.length, signature, 0);
    return String.join(
        ".",
        Base64Url.encode(id),
        Base64Url.encode(HEX.parseHex(authenticatorData("05"))),
        Base64Url.encode(clientData),
        Base64Url.encode(signature));
  }

  /**
   * The flags say that the user is present (01) and verified (04), and that a new key follows (40).
   */
  private String authenticatorData(String flags) {
    return Sha256.of(PasskeyEnrolment.hostOf(origin)) + flags + "00000000";
  }

  private String clientData(String type, String challenge) {
    return Json.write(
        Json.object().put("type", type).put("challenge", challenge).put("origin", origin));
  }
}
