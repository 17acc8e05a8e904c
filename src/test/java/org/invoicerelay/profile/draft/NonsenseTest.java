package org.invoicerelay.profile.draft;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.profile.ColumnAnswer;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.settings.Home;
import org.invoicerelay.support.Refusal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

@EnabledIfSystemProperty(named = "slow", matches = "true")
class NonsenseTest {
    private static final int SEEDS = Integer.getInteger("draft.seeds", 45);

    @TempDir
    Path folder;

    @Test
    void withoutAnswersNothingDangerousIsValidAndWithTrueAnswersEveryTotalIsRight() throws IOException {
        Map<Boolean, List<Integer>> asked = Map.of(true, new ArrayList<>(), false, new ArrayList<>());
        try (Relay relay = new Relay(new Home(folder), Clock.systemUTC())) {
            for (int seed = Integer.getInteger("draft.first", 1); seed <= SEEDS; seed++) {
                NonsenseExport export = new NonsenseExport(seed);
                String csv = export.csv();
                Path file = Files.writeString(folder.resolve("export.csv"), csv);
                Drafting drafting = new Drafting(
                        file,
                        Profile.none(),
                        relay.profiles(),
                        relay.catalogue().columns(),
                        relay.settings().limits());
                Map<Integer, List<ColumnAnswer>> answers = new HashMap<>();
                Draft draft = drafting.draft(answers);
                Map<String, String> unanswered = valid(relay, file, draft);
                assertThat(unanswered.keySet())
                        .as("seed %d%n%s%s", seed, csv, draft.yaml())
                        .noneMatch(export.dangerous::contains);
                assertThat(export.owed.entrySet())
                        .as("seed %d%n%s%s", seed, csv, draft.yaml())
                        .containsAll(unanswered.entrySet());

                for (Optional<ColumnQuestion> next = next(draft); next.isPresent(); next = next(draft)) {
                    answers.put(next.get().index(), export.answer(next.get()));
                    draft = drafting.draft(answers);
                }
                assertThat(valid(relay, file, draft))
                        .as("seed %d%n%s%s", seed, csv, draft.yaml())
                        .isEqualTo(export.owed);
                asked.get(export.allNonsense).add(answers.size());
            }
        }
        LoggerFactory.getLogger(NonsenseTest.class)
                .warn(
                        "Questions of the median layout: {} with every heading nonsense, {} with some, {} in all",
                        median(asked.get(true).stream()),
                        median(asked.get(false).stream()),
                        median(asked.values().stream().flatMap(List::stream)));
    }

    private static int median(Stream<Integer> counts) {
        List<Integer> sorted = counts.sorted().toList();
        return sorted.isEmpty() ? 0 : sorted.get(sorted.size() / 2);
    }

    private static Optional<ColumnQuestion> next(Draft draft) {
        return draft.questions().stream().filter(ColumnQuestion::isOpen).findFirst();
    }

    private static Map<String, String> valid(Relay relay, Path file, Draft draft) {
        Profile profile = relay.profiles()
                .ofText(draft.yaml(), "draft")
                .overriddenBy(relay.profiles()
                        .ofDefaults(Map.of("provider", "navixy", "currency", "EUR", "customer_name", "Fir")));
        Map<String, String> totals = new TreeMap<>();
        try (ReadBatch batch = relay.reader().read(file, "export.csv", profile)) {
            batch.forEach(one -> {
                if (one.document() != null) {
                    totals.put(
                            one.identity().reference(),
                            one.total().amount() + " " + one.total().currency());
                }
            });
        } catch (Refusal e) {
            assertThat(e).hasMessageContaining("no reference column");
        }
        return totals;
    }
}
