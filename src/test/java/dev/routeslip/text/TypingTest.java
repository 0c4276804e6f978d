package dev.routeslip.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TypingTest {
  private static final String NO_BREAK_SPACE = Character.toString(0xa0);
  private static final String RIGHT_TO_LEFT_MARK = Character.toString(0x200f);
  private static final String SMILE = Character.toString(0x1f600);

  @Test
  void blanksGoFromTheEndsAndStayInside() {
    String blanks = " \t\n" + NO_BREAK_SPACE + RIGHT_TO_LEFT_MARK;

    assertThat(Typing.trimmed(blanks + "a" + blanks + "b" + blanks)).isEqualTo("a" + blanks + "b");
    assertThat(Typing.trimmed(blanks)).isEmpty();
  }

  @Test
  void controlCharactersGoAndDoNotShieldABlankEnd() {
    assertThat(Typing.trimmed("\0 a\bb \177")).isEqualTo("ab");
  }

  @Test
  void everyKindOfLineBreakBecomesOne() {
    assertThat(Typing.trimmed("a\r\nb\rc\nd")).isEqualTo("a\nb\nc\nd");
  }

  @Test
  void aWholeEmojiStaysAndHalfOfOneGoes() {
    assertThat(Typing.trimmed(SMILE + " " + SMILE + SMILE.charAt(0)))
        .isEqualTo(SMILE + " " + SMILE);
  }
}
