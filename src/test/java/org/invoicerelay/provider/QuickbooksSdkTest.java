package org.invoicerelay.provider;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.module.jaxb.JaxbAnnotationModule;
import com.intuit.ipp.core.Context;
import com.intuit.ipp.core.ServiceType;
import com.intuit.ipp.data.BatchItemRequest;
import com.intuit.ipp.data.BatchItemResponse;
import com.intuit.ipp.data.CreditMemo;
import com.intuit.ipp.data.Customer;
import com.intuit.ipp.data.Invoice;
import com.intuit.ipp.data.Line;
import com.intuit.ipp.data.LineDetailTypeEnum;
import com.intuit.ipp.data.Payment;
import com.intuit.ipp.data.ReferenceType;
import com.intuit.ipp.data.SalesItemLineDetail;
import com.intuit.ipp.data.TaxCode;
import com.intuit.ipp.exception.FMSException;
import com.intuit.ipp.security.OAuth2Authorizer;
import com.intuit.ipp.services.DataService;
import com.intuit.ipp.util.Config;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.Test;

/** Intuit's own client judges the stand-in, and its types judge our requests. */
@StandIns("quickbooks")
class QuickbooksSdkTest extends RigTest {
    private static final String REALM = "4620816365";
    private static final ObjectMapper STRICT = new ObjectMapper().registerModule(new JaxbAnnotationModule());
    private static final Map<String, Class<?>> ENTITIES = Map.of(
            "Customer",
            Customer.class,
            "Invoice",
            Invoice.class,
            "CreditMemo",
            CreditMemo.class,
            "Payment",
            Payment.class,
            "TaxCode",
            TaxCode.class);

    @Test
    void theClientCanBillQueryAndVoidAtTheStandIn() throws FMSException {
        rig.run("call", "quickbooks", "item.list").exits(0);
        String token = rig.requests.get(rig.requests.size() - 1).bearer();
        Config.setProperty(Config.BASE_URL_QBO, "http://127.0.0.1:" + rig.sandbox.port() + "/quickbooks/v3/company");
        // The default transport drops the port of that address.
        Config.setProperty(Config.HTTP_TRANSPORT, "HTTP_URL_CONNECTION");
        Config.setProperty(Config.SERIALIZATION_REQUEST_FORMAT, "json");
        Config.setProperty(Config.COMPRESSION_REQUEST_FORMAT, "");
        Context context = new Context(new OAuth2Authorizer(token), ServiceType.QBO, REALM);
        DataService quickbooks = new DataService(context);
        Customer customer = new Customer();
        customer.setDisplayName("O'Neill");
        SalesItemLineDetail detail = new SalesItemLineDetail();
        detail.setItemRef(reference("1"));
        detail.setTaxCodeRef(reference("10"));
        detail.setQty(new BigDecimal("2"));
        detail.setUnitPrice(new BigDecimal("6.25"));
        Line line = new Line();
        line.setDetailType(LineDetailTypeEnum.SALES_ITEM_LINE_DETAIL);
        line.setSalesItemLineDetail(detail);
        line.setAmount(new BigDecimal("12.50"));
        Invoice invoice = new Invoice();
        invoice.setCustomerRef(reference(quickbooks.add(customer).getId()));
        invoice.setDocNumber("O'1");
        invoice.setLine(List.of(line));

        Invoice made = quickbooks.add(invoice);

        assertThat(quickbooks.findById(made).getBalance()).isEqualByComparingTo("12.50");
        assertThat(quickbooks
                        .executeQuery("select * from Invoice where DocNumber IN ('O\\'1')")
                        .getEntities())
                .hasSize(1);
        assertThat(quickbooks
                        .executeQuery("select * from Invoice where DocNumber IN ('none')")
                        .getEntities())
                .isNullOrEmpty();
        assertThat(quickbooks.voidRequest(made).getTotalAmt()).isZero();
        assertThatThrownBy(() -> quickbooks.voidRequest(made))
                .isInstanceOf(FMSException.class)
                .hasMessageContaining("5010");
        assertThatThrownBy(() -> quickbooks.add(customer))
                .isInstanceOf(FMSException.class)
                .hasMessageContaining("6240");
    }

    @Test
    void itsTypesKnowEveryFieldOfOurRequestsAndOfTheReplies() throws IOException {
        Set<String> sent = new HashSet<>();
        for (Transcript.Turn turn :
                Transcript.of(rig, "quickbooks", "send-email: true").turns()) {
            Incoming request = turn.request().below("/v3/company/" + REALM);
            JsonNode reply = Json.read(turn.reply().body());
            if (request.is("POST batch")) {
                for (JsonNode item : request.body().path("BatchItemRequest")) {
                    readItem(item, BatchItemRequest.class);
                }
                for (JsonNode item : reply.path("BatchItemResponse")) {
                    readItem(item, BatchItemResponse.class);
                }
                sent.add("Batch");
            }
            for (Map.Entry<String, Class<?>> entity : ENTITIES.entrySet()) {
                if (request.is("POST " + entity.getKey().toLowerCase(Locale.ROOT))) {
                    STRICT.treeToValue(request.body(), entity.getValue());
                    sent.add(entity.getKey());
                }
                for (JsonNode object : reply.has(entity.getKey())
                        ? List.of(reply.path(entity.getKey()))
                        : reply.path("QueryResponse").path(entity.getKey())) {
                    STRICT.treeToValue(object, entity.getValue());
                }
            }
        }
        assertThat(sent).containsExactlyInAnyOrder("Customer", "Invoice", "CreditMemo", "Payment", "Batch");
        assertThatThrownBy(() -> STRICT.readValue("{\"Line\": [{\"Sum\": 1}]}", Invoice.class))
                .hasMessageContaining("Sum");
    }

    /** The client's type has one field for any entity, which goes on the wire under that entity's name. */
    private static void readItem(JsonNode item, Class<?> type) throws IOException {
        ObjectNode rest = item.deepCopy();
        for (Map.Entry<String, Class<?>> entity : ENTITIES.entrySet()) {
            if (rest.has(entity.getKey())) {
                STRICT.treeToValue(rest.remove(entity.getKey()), entity.getValue());
            }
        }
        STRICT.treeToValue(rest, type);
    }

    private static ReferenceType reference(String id) {
        ReferenceType reference = new ReferenceType();
        reference.setValue(id);
        return reference;
    }
}
