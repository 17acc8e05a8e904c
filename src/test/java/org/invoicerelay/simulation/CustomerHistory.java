package org.invoicerelay.simulation;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.document.State;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Customers;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.monthend.CustomerDetails;
import org.invoicerelay.monthend.CustomerGaps;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.rig.Backup;
import org.invoicerelay.rig.Jdbc;
import org.invoicerelay.rig.Made;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Run;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.source.OutboxTable;

/**
 * One seeded run in which invoices name their customers only by name and tax id, from files or from a table. People give and
 * correct the ids, approve, cancel, erase, and restore the whole home folder. Two of the three customers share a name.
 */
public final class CustomerHistory {
    private static final int STEPS = 9;
    private static final List<String> NAMES = List.of("Acme", "Acme", "Bo");
    private static final String HEADER =
            "provider,reference,description,unit_price,currency,due_date,customer_name,customer_tax_id,customer_email";

    private final Random random;
    private final Rig rig;
    private final Office office;
    private final Story story = new Story();
    private final KeyedProvider keyed;
    private final Jdbc erp;

    /** Null unless the provider has customer records, and a colleague who works on them. */
    private final BusyCustomers atProvider;
    /** By customer, the id that was last given for it. */
    private final AtomicIntegerArray ids = new AtomicIntegerArray(new int[] {1, 2, 3});

    private final List<String> breaches = new CopyOnWriteArrayList<>();
    /** What a person has found at a paused provider, and leaves out from then on. */
    private final Set<Integer> leftOut = new HashSet<>();

    private int invoices;
    private Backup.Whole backup;

    private CustomerHistory(long seed, Rig rig, boolean busy) {
        this.random = new Random(new SplittableRandom(seed).nextLong());
        this.rig = rig;
        this.keyed = seed % 2 == 0 && !busy
                ? new KeyedProvider(rig, body -> sees(body.path("sum"), body.path("who")))
                : null;
        this.office =
                new Office(rig, busy ? Coworker.typeFor(seed / 3) : keyed == null ? "wisecp" : "acme", seed % 7 == 0);
        this.erp = seed % 3 == 0 ? new Jdbc("jdbc:sqlite:" + rig.home.resolve("erp.db") + "?busy_timeout=20000") : null;
        rig.sandbox.books("wisecp").set("lists", seed % 4 == 1);
        rig.sandbox.observe((type, request) -> {
            if (request.body().has("user_id")) {
                sees(request.body().at("/items/0/amount"), request.body().path("user_id"));
            }
        });
        this.atProvider = busy ? new BusyCustomers(seed, rig, office.type, story) : null;
        String settings = "  approval: {document-above: {EUR: 1000}}\n";
        if (erp != null) {
            erp.execute(OutboxTable.SQLITE.ddl().strip().split(";"));
            settings += "  sources: {erp: {type: sql, url: '" + erp.url()
                    + "', poll-interval: 50ms, table: invoice_outbox}}\n";
        }
        rig.write("relay.yaml", rig.read("relay.yaml") + settings);
    }

    /** Gives how often each act was done. Every third seed has a SQL source, and every seventh runs on PostgreSQL. */
    public static Map<String, Integer> play(long seed, Path home, boolean busy) {
        try (Rig rig = new Rig(home)) {
            CustomerHistory history = new CustomerHistory(seed, rig, busy);
            try {
                history.play();
            } catch (Exception | AssertionError e) {
                throw new AssertionError(
                        "seed " + seed + " (customers, " + history.office.type + "): " + e.getMessage() + "\n"
                                + String.join("\n", history.story.told),
                        e);
            }
            return history.story.acts;
        }
    }

    private void play() throws Exception {
        List<History.Act> choices = List.of(
                this::bill,
                this::bill,
                this::bill,
                this::sendAgain,
                this::changeId,
                this::changeId,
                this::approve,
                this::cancel,
                this::erase,
                this::backUp,
                this::restore,
                this::restore);
        perform(this::bill);
        backUp();
        for (int step = 0; step < STEPS; step++) {
            perform(choices.get(random.nextInt(choices.size())));
        }
        perform(this::closeTheMonth);
    }

    private void perform(History.Act act) throws Exception {
        act.perform();
        rig.sandbox.script().clear();
        Map<String, Integer> objects = objects();
        assertThat(breaches).isEmpty();
        if (atProvider != null) {
            atProvider.check();
        }
        assertThat(objects.values()).as("no invoice is billed twice").doesNotHaveDuplicates();
        for (Entry entry : office.bills()) {
            if (entry.state() == State.DELIVERED || entry.state() == State.DUPLICATE) {
                assertThat(objects.get(entry.receipt().providerId()))
                        .as("the object of %s", entry)
                        .isEqualTo(numberOf(entry));
            }
        }
    }

    /** Every fourth invoice needs approval. Its amount tells its number. */
    private static int amountOf(int number) {
        return (number % 4 == 3 ? 2000 : 100) + number;
    }

    private static int customerOf(int number) {
        return number % NAMES.size();
    }

    private static int numberOf(Entry entry) {
        return Integer.parseInt(entry.identity().reference().substring(2));
    }

    private void sees(JsonNode amount, JsonNode id) {
        int number = amount.asInt() % 100;
        if (id.asInt() != ids.get(customerOf(number))) {
            breaches.add("N-" + number + " went to the id " + id + " instead of " + ids.get(customerOf(number)));
        }
    }

    /** By id, the number of each invoice at the provider. */
    private Map<String, Integer> objects() {
        return (atProvider != null ? atProvider.invoices() : keyed == null ? rig.invoices("wisecp") : keyed.invoices())
                .stream().collect(toMap(Made::idOf, one -> Made.amountOf(one).intValue() % 100));
    }

    private List<String> cellsOf(int number) {
        return List.of(
                office.account,
                "N-" + number,
                "Tea",
                "" + amountOf(number),
                "EUR",
                "2099-01-31",
                atProvider == null ? NAMES.get(customerOf(number)) : BusyCustomers.nameOf(number),
                "TAX-00" + customerOf(number),
                atProvider == null ? "" : BusyCustomers.emailOf(number));
    }

    private String file(List<Integer> numbers) {
        return rig.file(HEADER
                + numbers.stream()
                        .map(number -> "\n" + String.join(",", cellsOf(number)))
                        .collect(joining()) + "\n");
    }

    private List<Integer> newNumbers(int count) {
        invoices += count;
        return IntStream.range(invoices - count, invoices).boxed().toList();
    }

    private void bill() {
        story.did("bill");
        List<Integer> numbers = newNumbers(1 + random.nextInt(3));
        if (random.nextInt(4) > 0) {
            giveDetails(file(numbers));
        }
        loseReplies();
        if (erp == null) {
            send(numbers);
        } else {
            story.did("poll a table");
            erp.execute("INSERT INTO invoice_outbox (" + HEADER + ") VALUES "
                    + numbers.stream()
                            .map(number -> "('" + String.join("', '", cellsOf(number)) + "')")
                            .collect(joining(", ")));
            office.serveUntil(relay -> relay.ledger().documents().withReference("N-" + (invoices - 1)).stream()
                    .anyMatch(entry -> !entry.isUnderWay()
                            || relay.ledger()
                                    .batches()
                                    .byId(entry.batchId())
                                    .orElseThrow()
                                    .awaitsApproval()));
        }
    }

    private void loseReplies() {
        int count = random.nextInt(3);
        if (keyed != null) {
            keyed.loseReplies(Math.min(1, count));
        } else {
            rig.fail(Script.Rule.of(Fault.LOSE_REPLY).atMost(count));
        }
    }

    /** Answers what the dry run asks for, as its page has it. */
    private void giveDetails(String file) {
        office.read(relay -> {
            CustomerGaps gaps = new CustomerGaps(relay);
            Map<String, Integer> customers = new HashMap<>();
            try (ReadBatch batch = relay.reader().read(Path.of(file), "file", Profile.none())) {
                batch.forEach(submission -> {
                    gaps.add(submission);
                    customers.put(
                            submission.gaps().customer(),
                            customerOf(submission.total().amount().intValue() % 100));
                });
            }
            gaps.all().forEach(gap -> gap.cells().put("customer_id", "" + ids.get(customers.get(gap.name()))));
            story.told.add("keeps " + gaps.all());
            return new CustomerDetails(relay).save(gaps.all(), "a clerk");
        });
    }

    private void changeId() {
        story.did("change an id");
        ids.addAndGet(random.nextInt(NAMES.size()), 10);
        correctDetails();
    }

    /** An id's last digit says whose it is. */
    private void correctDetails() {
        office.read(relay -> new CustomerDetails(relay)
                .save(
                        relay.ledger().customers().at(office.account).stream()
                                .map(kept -> new Customers.Customer(
                                        kept.account(),
                                        kept.name(),
                                        Map.of(
                                                "customer_id",
                                                ""
                                                        + ids.get(Integer.parseInt(kept.cells()
                                                                                .get("customer_id"))
                                                                        % 10
                                                                - 1))))
                                .toList(),
                        "a clerk"));
    }

    private void sendAgain() {
        story.did("send the year again");
        loseReplies();
        send(IntStream.range(0, invoices).boxed().toList());
    }

    private void send(List<Integer> numbers) {
        List<Integer> wanted =
                numbers.stream().filter(number -> !leftOut.contains(number)).toList();
        if (!wanted.isEmpty()) {
            assertThat(run("send", file(wanted)).exitCode())
                    .as("an honest send is not refused")
                    .isNotEqualTo(2);
        }
    }

    private List<Batch> awaited() {
        return office.read(relay -> relay.ledger().approvals().awaited());
    }

    private void approve() {
        awaited().forEach(batch -> {
            story.did("approve");
            run("approve", batch.name());
        });
    }

    private void cancel() {
        for (Batch batch : awaited()) {
            story.did("cancel");
            run("cancel", batch.name());
            if (random.nextBoolean()
                    && office.bills().stream()
                            .noneMatch(entry -> entry.batchId() == batch.id() && leftOut.contains(numberOf(entry)))) {
                story.did("submit the withdrawn again");
                run("replay", batch.name(), "--withdrawn");
            }
        }
    }

    private void erase() {
        int customer = random.nextInt(NAMES.size());
        if (run("erase", atProvider == null ? "TAX-00" + customer : BusyCustomers.emailOf(customer), "--yes")
                        .exitCode()
                == 0) {
            story.did("erase");
        }
    }

    private void backUp() throws IOException {
        story.told.add("# back up");
        backup = Backup.Whole.of(rig);
    }

    private void restore() throws IOException {
        story.did("restore the whole home");
        backup.restore();
        correctDetails();
        if (keyed != null && random.nextBoolean()) {
            story.did("send something new before recovering");
            List<Integer> numbers = newNumbers(1);
            giveDetails(file(numbers));
            send(numbers);
        }
        if (run("ledger", "recover").exits(0).out().contains("is paused")) {
            story.did("check a paused provider by hand");
            resolveDoubts();
            leftOut.addAll(objects().values());
            if (erp != null) {
                leftOut.forEach(number -> erp.execute(
                        "UPDATE invoice_outbox SET relay_status = 'delivered' WHERE coalesce(relay_status, '') = '' AND reference = 'N-"
                                + number + "'"));
            }
            office.bills().stream()
                    .filter(entry -> entry.state().mayYetBeSent() && leftOut.contains(numberOf(entry)))
                    .forEach(entry ->
                            run("cancel", office.account, entry.identity().reference()));
            run("account", "resume", office.account).exits(0);
        }
    }

    private void resolveDoubts() {
        for (Entry doubt : office.bills().stream()
                .filter(entry -> entry.state() == State.IN_DOUBT)
                .toList()) {
            Optional<String> id = objects().entrySet().stream()
                    .filter(object -> object.getValue() == numberOf(doubt))
                    .map(Map.Entry::getKey)
                    .findFirst();
            run(Stream.of(
                            List.of("resolve", office.account, doubt.identity().reference(), "--force"),
                            id.map(found -> List.of("--delivered", found)).orElse(List.of("--drop")))
                    .flatMap(List::stream)
                    .toArray(String[]::new));
        }
    }

    /** No guard may keep an invoice from being billed in the end. */
    private void closeTheMonth() {
        resolveDoubts();
        approve();
        List<Integer> unbilled = IntStream.range(0, invoices)
                .filter(number -> !objects().containsValue(number))
                .boxed()
                .toList();
        if (!unbilled.isEmpty()) {
            giveDetails(file(unbilled));
            send(unbilled);
            approve();
        }
        assertThat(objects().values()).as("the invoices that have been billed").hasSize(invoices);
        assertThat(keyed == null ? List.<ObjectNode>of() : keyed.invoices())
                .as("no draft is left")
                .noneMatch(one -> one.path("state").asText().equals("draft"));
    }

    private Run run(String... command) {
        return story.tell(rig, rig.run(command), command);
    }
}
