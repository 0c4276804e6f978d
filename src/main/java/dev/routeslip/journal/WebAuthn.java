package dev.routeslip.journal;

import static java.util.stream.Collectors.toSet;

import com.yubico.webauthn.AssertionRequest;
import com.yubico.webauthn.FinishAssertionOptions;
import com.yubico.webauthn.FinishRegistrationOptions;
import com.yubico.webauthn.RegisteredCredential;
import com.yubico.webauthn.RegistrationResult;
import com.yubico.webauthn.RelyingParty;
import com.yubico.webauthn.data.AuthenticatorAssertionResponse;
import com.yubico.webauthn.data.AuthenticatorAttestationResponse;
import com.yubico.webauthn.data.AuthenticatorSelectionCriteria;
import com.yubico.webauthn.data.ByteArray;
import com.yubico.webauthn.data.ClientAssertionExtensionOutputs;
import com.yubico.webauthn.data.ClientRegistrationExtensionOutputs;
import com.yubico.webauthn.data.PublicKeyCredential;
import com.yubico.webauthn.data.PublicKeyCredentialCreationOptions;
import com.yubico.webauthn.data.PublicKeyCredentialDescriptor;
import com.yubico.webauthn.data.PublicKeyCredentialParameters;
import com.yubico.webauthn.data.PublicKeyCredentialRequestOptions;
import com.yubico.webauthn.data.RelyingPartyIdentity;
import com.yubico.webauthn.data.UserIdentity;
import com.yubico.webauthn.data.UserVerificationRequirement;
import com.yubico.webauthn.data.exception.Base64UrlException;
import com.yubico.webauthn.exception.AssertionFailedException;
import com.yubico.webauthn.exception.RegistrationFailedException;
import dev.routeslip.text.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Checks WebAuthn registrations and assertions. Each must show that the device verified its user.
 */
public final class WebAuthn {
  private static final int MAX_POSTED = 16_384;

  /** A new credential. {@code publicKey} is a COSE key, in base64url. */
  public record Registered(String credentialId, String publicKey, long signatureCount) {}

  private WebAuthn() {}

  /**
   * {@code posted} is the credential's id, the attestation object and the client data, joined by
   * dots.
   */
  public static Optional<Registered> register(String origin, String challenge, String posted) {
    List<String> parts = parts(posted, 3).orElse(List.of());
    try {
      RelyingParty site = relyingParty(origin, Set.of());
      RegistrationResult result =
          site.finishRegistration(
              FinishRegistrationOptions.builder()
                  .request(
                      PublicKeyCredentialCreationOptions.builder()
                          .rp(site.getIdentity())
                          .user(
                              UserIdentity.builder()
                                  .name("")
                                  .displayName("")
                                  .id(OneKey.USER)
                                  .build())
                          .challenge(bytes(challenge))
                          .pubKeyCredParams(
                              List.of(
                                  PublicKeyCredentialParameters.ES256,
                                  PublicKeyCredentialParameters.EdDSA,
                                  PublicKeyCredentialParameters.RS256))
                          .authenticatorSelection(
                              AuthenticatorSelectionCriteria.builder()
                                  .userVerification(UserVerificationRequirement.REQUIRED)
                                  .build())
                          .build())
                  .response(
                      PublicKeyCredential
                          .<AuthenticatorAttestationResponse, ClientRegistrationExtensionOutputs>
                              builder()
                          .id(bytes(parts.get(0)))
                          .response(
                              AuthenticatorAttestationResponse.builder()
                                  .attestationObject(bytes(parts.get(1)))
                                  .clientDataJSON(bytes(parts.get(2)))
                                  .build())
                          .clientExtensionResults(
                              ClientRegistrationExtensionOutputs.builder().build())
                          .build())
                  .build());
      return Optional.of(
          new Registered(
              result.getKeyId().getId().getBase64Url(),
              result.getPublicKeyCose().getBase64Url(),
              result.getSignatureCount()));
    } catch (RegistrationFailedException
        | IOException
        | Base64UrlException
        | RuntimeException refused) {
      // Damaged CBOR fails with several kinds of unchecked exception.
      return Optional.empty();
    }
  }

  /**
   * Returns the authenticator's new signature count, or empty if the assertion fails. A count that
   * does not rise shows a cloned key.
   */
  public static Optional<Long> check(
      PasskeyEnrolment key, long signatureCount, String challenge, PasskeyAssertion assertion) {
    try {
      RegisteredCredential known =
          RegisteredCredential.builder()
              .credentialId(bytes(key.credentialId()))
              .userHandle(OneKey.USER)
              .publicKeyCose(bytes(key.publicKey()))
              .signatureCount(signatureCount)
              .build();
      return Optional.of(
          relyingParty(key.origin(), Set.of(known))
              .finishAssertion(
                  FinishAssertionOptions.builder()
                      .request(
                          AssertionRequest.builder()
                              .publicKeyCredentialRequestOptions(
                                  PublicKeyCredentialRequestOptions.builder()
                                      .challenge(bytes(challenge))
                                      .userVerification(UserVerificationRequirement.REQUIRED)
                                      .build())
                              .username(key.username())
                              .build())
                      .response(
                          PublicKeyCredential
                              .<AuthenticatorAssertionResponse, ClientAssertionExtensionOutputs>
                                  builder()
                              .id(bytes(assertion.credentialId()))
                              .response(
                                  AuthenticatorAssertionResponse.builder()
                                      .authenticatorData(bytes(assertion.authenticatorData()))
                                      .clientDataJSON(bytes(assertion.clientDataJson()))
                                      .signature(bytes(assertion.signature()))
                                      .build())
                              .clientExtensionResults(
                                  ClientAssertionExtensionOutputs.builder().build())
                              .build())
                      .build())
              .getSignatureCount());
    } catch (AssertionFailedException
        | IOException
        | Base64UrlException
        | RuntimeException refused) {
      return Optional.empty();
    }
  }

  /** The challenge that client data claims to answer, before any check. */
  public static String challengeIn(String clientDataJson) {
    try {
      return Json.read(Base64Url.text(clientDataJson)).path("challenge").asText();
    } catch (IllegalArgumentException | UncheckedIOException damaged) {
      return "";
    }
  }

  static Optional<List<String>> parts(String posted, int count) {
    return Optional.of(posted)
        .filter(text -> text.length() <= MAX_POSTED && text.matches("[\\w.-]+"))
        .map(text -> List.of(text.split("\\.", -1)))
        .filter(parts -> parts.size() == count);
  }

  private static RelyingParty relyingParty(String origin, Set<RegisteredCredential> known) {
    String host = PasskeyEnrolment.hostOf(origin);
    return RelyingParty.builder()
        .identity(RelyingPartyIdentity.builder().id(host).name(host).build())
        .credentialRepository(new OneKey(known))
        .origins(Set.of(origin))
        .allowOriginPort(host.equals("localhost"))
        .build();
  }

  private static ByteArray bytes(String encoded) {
    return new ByteArray(Base64Url.bytes(encoded));
  }

  /**
   * The caller has already found the credential and its owner, so the library is told of no other.
   */
  private record OneKey(Set<RegisteredCredential> known)
      implements com.yubico.webauthn.CredentialRepository {
    static final ByteArray USER = new ByteArray(new byte[] {1});

    @Override
    public Set<PublicKeyCredentialDescriptor> getCredentialIdsForUsername(String username) {
      return Set.of();
    }

    @Override
    public Optional<ByteArray> getUserHandleForUsername(String username) {
      return Optional.of(USER);
    }

    @Override
    public Optional<String> getUsernameForUserHandle(ByteArray userHandle) {
      return Optional.empty();
    }

    @Override
    public Optional<RegisteredCredential> lookup(ByteArray credentialId, ByteArray userHandle) {
      return lookupAll(credentialId).stream().findFirst();
    }

    @Override
    public Set<RegisteredCredential> lookupAll(ByteArray credentialId) {
      return known.stream()
          .filter(one -> one.getCredentialId().equals(credentialId))
          .collect(toSet());
    }
  }
}
