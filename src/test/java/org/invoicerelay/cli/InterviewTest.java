package org.invoicerelay.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Clock;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.StopSignal;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.settings.Home;
import org.junit.jupiter.api.Test;

@StandIns({})
class InterviewTest extends RigTest {
    @Test
    void asksUntilAnAnswerIsOnTheListAndWritesItIntoTheProfile() throws IOException {
        Path file = Path.of(
                rig.file("Invoice No,Customer,Date,Total,Zork\n1,Fir,03/04/2027,10,Blip\n2,Oak,03/04/2027,20,Blop\n"));
        StringWriter asked = new StringWriter();
        Terminal terminal =
                new Terminal(new PrintWriter(Writer.nullWriter()), new PrintWriter(asked), true, new StopSignal());

        try (Relay relay = new Relay(new Home(rig.home), Clock.systemUTC())) {
            String draft = new Interview(terminal, new BufferedReader(new StringReader("99\n1 3\n2\n1\n")))
                    .conduct(relay, file, Profile.none());

            assertThat(draft)
                    .contains("- \"Zork\": \"hold Blip\"", "- \"Zork\": \"bill Blop\"", "date-format: \"d/M/yyyy\"");
        }
        assertThat(asked.toString())
                .contains(
                        "2  Bill: Blop (1 invoice, 20.00)",
                        "\"99\" is not one of",
                        "\"1 3\" is not one of",
                        "Which day is 03/04/2027?");
    }
}
