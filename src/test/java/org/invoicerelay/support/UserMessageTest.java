package org.invoicerelay.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class UserMessageTest {
    private static final UserMessage ADVICE = UserMessage.of(
            "it is ", Phrase.status("in_doubt"), "\r\n; ", Phrase.UNDO_FIRST.with("acme", "A\n100%"), ".");

    @Test
    void aPageWordsOnlyThePartsThatCarryACode() {
        UserMessage message = UserMessage.of("\"see status, then resolve\" is no date; ", Phrase.RESOLVE_EARLIER_COPY);

        assertThat(message.text()).isEqualTo("\"see status, then resolve\" is no date; see status, then resolve");
        assertThat(message.onPage()).isEqualTo("\"see status, then resolve\" is no date; decide that one first");
    }

    @Test
    void codesSurviveJoiningStoringAndTheLossOfLineBreaks() {
        UserMessage joined = UserMessage.join(" | ", List.of(ADVICE, ADVICE)).oneLine();
        UserMessage read = UserMessage.stored(joined.text(), joined.codes());

        assertThat(read.text().split(" \\| "))
                .hasSize(2)
                .containsOnly("it is in_doubt ; first run: resolve acme A 100% --undo.");
        assertThat(read.onPage().split(" \\| "))
                .hasSize(2)
                .containsOnly("it is in doubt ; first take that decision back on its page.");
    }

    @Test
    void aMessageThatAnotherReleaseWordedIsStillRewordedByItsCode() {
        assertThat(UserMessage.stored(
                                "x; old words", "[{\"start\":3,\"end\":12,\"code\":\"RESOLVE\",\"arguments\":[]}]")
                        .onPage())
                .isEqualTo("x; decide");
        assertThat(UserMessage.stored("cut", ADVICE.codes()).onPage()).isEqualTo("cut");
    }

    @Test
    void programsGetTheTextAlone() {
        assertThat(Json.write(List.of(UserMessage.of("then ", Phrase.RESOLVE)))).isEqualTo("[\"then resolve\"]");
    }

    @ParameterizedTest
    @EnumSource(Phrase.class)
    void noPageNamesACommandOrAFileOfTheServer(Phrase phrase) {
        UserMessage message = phrase.with("a", "b");

        assertThat(message.onPage()).isNotEqualTo(message.text()).doesNotContain("--", "run:", "relay.yaml", "profile");
    }
}
