package dev.routeslip.journal;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.routeslip.text.LowerCaseEnum;
import org.jspecify.annotations.Nullable;

/**
 * How a person proved who they are.
 *
 * @param issuedBy the administrator who made their token or link, if someone else did
 * @param reauthenticated whether the person authenticated again for this act
 */
public record Authentication(
    Method method,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String issuedBy,
    @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean reauthenticated) {
  public static final Authentication SYSTEM = new Authentication(Method.SYSTEM, null);

  public enum Method implements LowerCaseEnum {
    PASSWORD,
    TWO_STEP,
    SSO,
    TOKEN,
    LINK,
    DEMO,
    SYSTEM,
    PASSKEY,
    /** A guest typed a code that was mailed to their address. */
    EMAIL_CODE
  }

  public Authentication(Method method, @Nullable String issuedBy) {
    this(method, issuedBy, false);
  }

  public Authentication asReauthenticated() {
    return new Authentication(method, issuedBy, true);
  }
}
