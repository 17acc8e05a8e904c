package org.invoicerelay.provider;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Remote;
import org.invoicerelay.provider.internal.CustomerKey;
import org.invoicerelay.provider.internal.TaxCodes;
import org.invoicerelay.provider.internal.file.CallPart;
import org.invoicerelay.provider.internal.file.ErrorPart;
import org.invoicerelay.provider.internal.file.ProviderFile;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;

/**
 * Does what the parts of provider.yaml say. It is the processor where none is named, and the class to extend where
 * data says most of it.
 */
public class DeclaredProcessor implements MappingProcessor {
    private final @Nullable String packedType;
    private volatile ProviderFile own = ProviderFile.EMPTY;
    private volatile @Nullable ProviderFile packed;

    public DeclaredProcessor() {
        this.packedType = null;
    }

    /** For a packed provider. Its packed file supplies the parts that an override from before they existed lacks. */
    protected DeclaredProcessor(String packedType) {
        this.packedType = packedType;
    }

    final void declare(ProviderFile file) {
        own = file;
    }

    final Auth auth() {
        return new Auth(fileWith("/auth").auth());
    }

    /** The packed file only if the user's lacks the key. One that has it with an empty value has turned the part off. */
    private ProviderFile fileWith(String pointer) {
        if (packedType == null || !own.yaml().at(pointer).isMissingNode()) {
            return own;
        }
        ProviderFile usual = packed;
        if (usual == null) {
            usual = ProviderFile.of(Bundle.readPackedYaml("mappings/" + packedType + "/provider.yaml"));
            packed = usual;
        }
        return usual;
    }

    /** Tries the templates out, so that a fault in a later call cannot strand what an earlier one made. */
    @Override
    public void validate(Account account, Document document, Faults faults) {
        Operation operation = account.operationOf(document);
        if (operation.columns().lines() == ColumnRules.Lines.REQUIRED
                && document.lines().isEmpty()) {
            return;
        }
        if (Steps.of(account, operation.name()).next(CallState.START).findsCustomer()
                && !document.has("customer_id")
                && CustomerKey.of(document).isEmpty()) {
            faults.addGeneral("customer_name", "is required, or else customer_id, customer_code or customer_email");
        }
        TaxCodes codes = new TaxCodes(account);
        if (codes.areNeeded()) {
            codes.check(document, faults);
        }
        try {
            Set<String> read = Request.rehearse(account, document);
            if (!document.lines().isEmpty()) {
                new Coverage(account, document, read).check(faults);
            }
        } catch (TemplateFunctions.CellFault e) {
            faults.addGeneral(e.column, e.problem);
        } catch (Refusal e) {
            faults.addGeneral("provider", String.valueOf(e.getMessage()));
        }
    }

    @Override
    public void compute(Account account, Document document, ObjectNode model) {
        TaxCodes codes = new TaxCodes(account);
        if (codes.areNeeded()) {
            codes.addTo(model);
        }
    }

    @Override
    public boolean computesEveryField() {
        return true;
    }

    @Override
    public Map<String, String> credentials(String apiKey) {
        return auth().headers(apiKey);
    }

    @Override
    public JsonNode signed(JsonNode body, String apiKey) {
        return auth().signed(body, apiKey);
    }

    @Override
    public Verdict judge(Account account, Operation operation, Reply reply) {
        CallPart call = account.mapping().declared(operation);
        for (List<ErrorPart> rules : List.of(call.errors(), fileWith("/errors").errors())) {
            for (ErrorPart rule : rules) {
                if (new ErrorRule(rule).matches(reply)) {
                    return new ErrorRule(rule).verdict(account.mapping(), operation, reply);
                }
            }
        }
        // Under a key, a 409 may say that the first request is still being worked on.
        boolean unclear = packedType == null
                && (reply.isSuccess()
                        ? looksLikeAnError(reply.json())
                        : reply.status() == 409 && call.idempotency().isPresent());
        return unclear
                ? new Verdict.Unknown("no error rule covers " + reply.words())
                : HttpVerdicts.judge(account.mapping(), operation, reply);
    }

    private static boolean looksLikeAnError(JsonNode body) {
        return Stream.of("error", "errors")
                        .map(body::path)
                        .anyMatch(value -> Condition.isPresent(value)
                                && !List.of("false", "0").contains(value.asText()))
                || Stream.of("success", "ok")
                        .anyMatch(flag -> body.path(flag).asText().equals("false"))
                || body.path("status").asText().equalsIgnoreCase("error");
    }

    @Override
    public Optional<LookUp> lookUp(Account account, Operation create) {
        return fileWith("/operations/" + create.name() + "/look-up")
                .operation(create.name())
                .lookUp()
                .map(declared -> new DeclaredLookUp(account, declared, false));
    }

    @Override
    public Optional<LookUp> lookUpByReference(Account account, Operation create) {
        return lookUp(account, create)
                .map(found -> found instanceof DeclaredLookUp declared
                        ? new DeclaredLookUp(account, declared.part(), true)
                        : found);
    }

    @Override
    public boolean isForCustomerOf(Document document, Remote remote) {
        boolean findsCustomers = own.customers().isPresent();
        if (findsCustomers && !document.has("customer_id")) {
            return CustomerKey.mayBeFor(document, remote, own.customers().flatMap(ProviderFile.Customers::separator));
        }
        return (findsCustomers ? Stream.of("customer_id") : Stream.of("customer_id", "customer_code"))
                .allMatch(column -> {
                    String ours = document.text(column);
                    String theirs = remote.text(column);
                    return ours == null
                            || theirs == null
                            || Identity.plain(ours).equals(Identity.plain(theirs));
                });
    }

    @Override
    public Optional<Webhook> webhook() {
        return fileWith("/webhook")
                .webhook()
                .map(hook -> new Webhook(
                        hook.header(),
                        hook.prefix(),
                        hook.invoice(),
                        new Condition(hook.when())::holdsFor,
                        hook.encoding().equals("base64"),
                        hook.timestamp()
                                .map(stamp -> new Webhook.Timestamp(
                                        stamp.prefix(),
                                        DurationStyle.SIMPLE.parse(
                                                stamp.tolerance().orElse("5m"))))
                                .orElse(null)));
    }
}
