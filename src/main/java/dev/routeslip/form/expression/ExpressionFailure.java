package dev.routeslip.form.expression;

/** An expression that cannot be read, or that has no result for these values. */
public final class ExpressionFailure extends RuntimeException {
  private final String expression;

  ExpressionFailure(String expression, String cause) {
    super(cause, null, false, false);
    this.expression = expression;
  }

  public String expression() {
    return expression;
  }
}
