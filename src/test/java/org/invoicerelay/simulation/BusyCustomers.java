package org.invoicerelay.simulation;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.rig.Made;
import org.invoicerelay.rig.Rig;

/**
 * The customers of a history at Stripe, Xero or QuickBooks, which a colleague keeps editing. A row spells the name of one who
 * is there a little otherwise, so no provider would refuse to create that customer again.
 */
final class BusyCustomers {
    private static final int IN_ALL = 7;
    private static final int THERE_ALREADY = 5;

    private final Rig rig;
    private final String type;
    private final Coworker coworker;

    BusyCustomers(long seed, Rig rig, String type, Story story) {
        this.rig = rig;
        this.type = type;
        this.coworker = new Coworker(seed, rig, type, story);
        rig.sandbox.observe((any, request) -> coworker.sees(request));
    }

    static String nameOf(int invoice) {
        return (invoice % IN_ALL < THERE_ALREADY ? "Client " : "Newcomer ") + invoice % IN_ALL + " Ltd";
    }

    static String emailOf(int invoice) {
        return (invoice % IN_ALL < THERE_ALREADY ? "client" : "newcomer") + invoice % IN_ALL + "@example.com";
    }

    List<ObjectNode> invoices() {
        return rig.invoices(type).stream().filter(Coworker::isOfHistory).toList();
    }

    void check() {
        Map<String, List<String>> idsByEmail = rig.sandbox.books(type).created("customer").stream()
                .collect(groupingBy(
                        customer -> Stream.of("/email", "/EmailAddress", "/PrimaryEmailAddr/Address")
                                .map(customer::at)
                                .map(JsonNode::asText)
                                .collect(joining()),
                        Collectors.mapping(
                                customer -> Stream.of("id", "ContactID", "Id")
                                        .map(customer::path)
                                        .map(JsonNode::asText)
                                        .collect(joining()),
                                Collectors.toList())));
        assertThat(idsByEmail.values()).as("no customer is created twice").allMatch(ids -> ids.size() == 1);
        for (ObjectNode invoice : invoices()) {
            assertThat(idsByEmail.get(
                            emailOf(Integer.parseInt(Made.numberOf(invoice).substring(2)))))
                    .as("the customer of %s", Made.numberOf(invoice))
                    .containsExactly(Made.customerIdOf(invoice));
        }
    }
}
