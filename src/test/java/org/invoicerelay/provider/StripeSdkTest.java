package org.invoicerelay.provider;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.gson.annotations.SerializedName;
import com.stripe.StripeClient;
import com.stripe.exception.IdempotencyException;
import com.stripe.exception.InvalidRequestException;
import com.stripe.exception.StripeException;
import com.stripe.model.CreditNote;
import com.stripe.model.Customer;
import com.stripe.model.Invoice;
import com.stripe.model.InvoiceLineItem;
import com.stripe.model.Price;
import com.stripe.model.Product;
import com.stripe.net.RequestOptions;
import com.stripe.param.CreditNoteCreateParams;
import com.stripe.param.CreditNoteListParams;
import com.stripe.param.CustomerCreateParams;
import com.stripe.param.CustomerListParams;
import com.stripe.param.CustomerSearchParams;
import com.stripe.param.InvoiceAddLinesParams;
import com.stripe.param.InvoiceCreateParams;
import com.stripe.param.InvoiceFinalizeInvoiceParams;
import com.stripe.param.InvoiceListParams;
import com.stripe.param.InvoiceSearchParams;
import com.stripe.param.PriceListParams;
import com.stripe.param.ProductListParams;
import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.Test;

/** Stripe's own client judges the stand-in, and its types judge our requests. */
@StandIns("stripe")
class StripeSdkTest extends RigTest {
    private static final Map<String, Class<?>> PARAMETERS = Map.ofEntries(
            Map.entry("POST v1/customers", CustomerCreateParams.class),
            Map.entry("GET v1/customers", CustomerListParams.class),
            Map.entry("POST v1/invoices", InvoiceCreateParams.class),
            Map.entry("GET v1/invoices", InvoiceListParams.class),
            Map.entry("POST v1/invoices/*/add_lines", InvoiceAddLinesParams.class),
            Map.entry("POST v1/invoices/*/finalize", InvoiceFinalizeInvoiceParams.class),
            Map.entry("POST v1/credit_notes", CreditNoteCreateParams.class),
            Map.entry("GET v1/credit_notes", CreditNoteListParams.class),
            Map.entry("GET v1/products", ProductListParams.class),
            Map.entry("GET v1/prices", PriceListParams.class),
            Map.entry("GET v1/customers/search", CustomerSearchParams.class),
            Map.entry("GET v1/invoices/search", InvoiceSearchParams.class));
    private static final Map<String, Class<?>> MODELS = Map.of(
            "customer",
            Customer.class,
            "invoice",
            Invoice.class,
            "credit_note",
            CreditNote.class,
            "product",
            Product.class,
            "price",
            Price.class,
            "account",
            com.stripe.model.Account.class);

    @Test
    void theClientCanBillCreditAndListAtTheStandIn() throws StripeException {
        StripeClient stripe = StripeClient.builder()
                .setApiKey(Sandbox.KEY)
                .setApiBase("http://127.0.0.1:" + rig.sandbox.port() + "/stripe")
                .build();
        RequestOptions key = RequestOptions.builder().setIdempotencyKey("k").build();
        CustomerCreateParams alpha =
                CustomerCreateParams.builder().setEmail("a@firm.example").build();
        String customer = stripe.v1().customers().create(alpha, key).getId();
        InvoiceCreateParams draft = InvoiceCreateParams.builder()
                .setCustomer(customer)
                .setCurrency("eur")
                .setNumber("A")
                .setCollectionMethod(InvoiceCreateParams.CollectionMethod.SEND_INVOICE)
                .setDaysUntilDue(30L)
                .build();
        String id = stripe.v1().invoices().create(draft).getId();
        stripe.v1()
                .invoices()
                .addLines(
                        id,
                        InvoiceAddLinesParams.builder()
                                .addLine(InvoiceAddLinesParams.Line.builder()
                                        .setAmount(1250L)
                                        .build())
                                .build());
        assertThat(stripe.v1().invoices().finalizeInvoice(id).getStatus()).isEqualTo("open");

        CreditNote credit = stripe.v1()
                .creditNotes()
                .create(CreditNoteCreateParams.builder()
                        .setInvoice(id)
                        .addLine(CreditNoteCreateParams.Line.builder()
                                .setType(CreditNoteCreateParams.Line.Type.CUSTOM_LINE_ITEM)
                                .setDescription("Tea")
                                .setQuantity(1L)
                                .setUnitAmount(250L)
                                .build())
                        .build());

        assertThat(credit.getPrePaymentAmount()).isEqualTo(250);
        assertThat(rig.sandbox.books("stripe").created("email"))
                .as("as Stripe does unless it is told not to")
                .hasSize(1);
        assertThat(stripe.v1().invoices().retrieve(id).getAmountRemaining()).isEqualTo(1000);
        assertThat(stripe.v1().customers().create(alpha, key).getId()).isEqualTo(customer);
        assertThat(stripe.v1()
                        .customers()
                        .list(CustomerListParams.builder().setLimit(1L).build())
                        .autoPagingIterable())
                .extracting(Customer::getId)
                .containsExactly(customer, "cus_22");
        assertThatThrownBy(() -> stripe.v1().invoices().create(draft, key)).isInstanceOf(IdempotencyException.class);
        assertThatThrownBy(() -> stripe.v1().invoices().create(draft)).isInstanceOf(InvalidRequestException.class);
    }

    @Test
    void itsTypesKnowEveryFieldOfOurRequestsAndOfTheReplies() {
        Set<String> called = new HashSet<>();
        for (Transcript.Turn turn :
                Transcript.of(rig, "stripe", "send-email: true").turns()) {
            Incoming request = turn.request();
            Optional<String> call =
                    PARAMETERS.keySet().stream().filter(request::is).findFirst();
            JsonNode sent = request.method().equals("GET") ? Json.MAPPER.valueToTree(request.query()) : request.body();
            call.ifPresent(called::add);
            assertThat(unknownIn(sent, call.<Class<?>>map(PARAMETERS::get).orElse(Void.class)))
                    .as("%s", request)
                    .isEmpty();
            JsonNode reply = Json.read(turn.reply().body());
            for (JsonNode object : reply.has("data")
                    ? reply.path("data")
                    : turn.reply().status() == 200 ? List.of(reply) : List.<JsonNode>of()) {
                assertThat(unknownIn(object, MODELS.get(object.path("object").asText())))
                        .as("%s", object)
                        .isEmpty();
            }
        }
        assertThat(called).isEqualTo(PARAMETERS.keySet());
        assertThat(unknownIn(
                        Json.read("{\"lines\": [{\"sum\": \"1\"}], \"email_type\": \"no\"}"),
                        CreditNoteCreateParams.class))
                .containsExactly("sum", "no");
    }

    /** The names of fields, and the values of enumerations, that a type does not have. */
    private static List<String> unknownIn(JsonNode node, Type type) {
        if (type instanceof ParameterizedType generic) {
            return generic.getRawType() == List.class
                    ? node.valueStream()
                            .flatMap(item -> unknownIn(item, generic.getActualTypeArguments()[0]).stream())
                            .toList()
                    : List.of();
        } else if (type instanceof TypeVariable) {
            // The items of an invoice's list of lines.
            return unknownIn(node, InvoiceLineItem.class);
        }
        Class<?> owner = (Class<?>) type;
        if (owner.isEnum()) {
            return fieldOf(owner, node.asText()).isPresent() ? List.of() : List.of(node.asText());
        }
        return node.propertyStream()
                .flatMap(given -> fieldOf(owner, given.getKey())
                        .map(field -> unknownIn(given.getValue(), typeOf(field)).stream())
                        .orElse(Stream.of(given.getKey())))
                .toList();
    }

    private static Optional<Field> fieldOf(Class<?> owner, String name) {
        return Stream.<Class<?>>iterate(owner, Objects::nonNull, Class::getSuperclass)
                .flatMap(type -> Stream.of(type.getDeclaredFields()))
                .filter(field -> name.equals(
                        field.isAnnotationPresent(SerializedName.class)
                                ? field.getAnnotation(SerializedName.class).value()
                                : field.getName()))
                .findFirst();
    }

    /** A field that may also be unset is declared as Object, and its builder's setter has the real type. */
    private static Type typeOf(Field field) {
        return field.getType() != Object.class
                ? field.getGenericType()
                : Stream.of(field.getDeclaringClass().getDeclaredClasses())
                        .filter(nested -> nested.getSimpleName().equals("Builder"))
                        .flatMap(builder -> Stream.of(builder.getMethods()))
                        .filter(setter -> setter.getName().equalsIgnoreCase("set" + field.getName()))
                        .map(setter -> setter.getGenericParameterTypes()[0])
                        .filter(type -> !type.getTypeName().endsWith("EmptyParam"))
                        .findFirst()
                        .orElseThrow();
    }
}
