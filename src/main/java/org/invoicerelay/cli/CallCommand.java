package org.invoicerelay.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.delivery.RouteInquiry;
import org.invoicerelay.document.Link;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "call",
        description = "Runs a read or token operation, and prints a line of JSON for each object, from every page.")
final class CallCommand implements Callable<Integer> {
    private final Invocation invocation;

    @Parameters(index = "0", paramLabel = "PROVIDER", description = "The account.")
    private String accountName = "";

    @Parameters(index = "1", paramLabel = "OPERATION", description = "Such as invoice.list.")
    private String operationName = "";

    @Parameters(
            index = "2",
            arity = "0..1",
            paramLabel = "TARGET",
            description = "A reference that was sent, or id: and the provider's id.")
    private @Nullable String target;

    @Option(names = "--param", paramLabel = "NAME=VALUE", description = "A filter of a list.")
    private Map<String, String> parameters = new LinkedHashMap<>();

    @Option(names = "--csv", description = "Print CSV instead.")
    private boolean csv;

    @Option(names = "--yes", description = "Confirms an operation that replaces or revokes the key.")
    private boolean confirmed;

    CallCommand(Invocation invocation) {
        this.invocation = invocation;
    }

    @Override
    public Integer call() {
        try (Relay relay = invocation.relay()) {
            relay.requireAnAccount();
            Account account = relay.accounts().named(accountName);
            Operation operation = account.mapping().operation(operationName);
            account.requireComplete();
            refuseMisuse(operation);
            String id = target == null ? null : idOf(target, account, operation, relay.ledger());
            Terminal terminal = invocation.terminal();
            Consumer<JsonNode> print = csv ? new ObjectSheet(terminal.out())::add : terminal::printJson;
            try (Engine engine = Engine.start(relay, relay.accounts().only(account::equals), Engine.Mode.ASK)) {
                RouteInquiry inquiry = engine.deliveries().inquiry(account.name());
                if (target != null && !target.equals(id) && !target.startsWith(Link.ID_PREFIX)) {
                    relay.books().requireKnownBooks(List.of(account), any -> inquiry);
                }
                if (operation.pages() == null) {
                    JsonNode reply = inquiry.one(operation, id, parameters)
                            .orElseThrow(() -> new Inquiry.Unanswered(
                                    account.name() + " has no " + operation.resource() + " " + id))
                            .raw();
                    print.accept(reply.isMissingNode() ? Json.object().put("ok", true) : reply);
                } else if (!inquiry.list(operation, id, parameters, remote -> print.accept(remote.raw()))
                        .steady()) {
                    terminal.note("The list changed while it was read, so an object may be missing or repeated.");
                    return ExitCode.INCOMPLETE;
                }
            }
            return ExitCode.DONE;
        }
    }

    private void refuseMisuse(Operation operation) {
        if (operation.kind() == Operation.Kind.WRITE) {
            throw new Refusal(
                    operation.name()
                            + " changes something, so it goes through the ledger: put it in a batch's operation column and use send");
        } else if (operation.kind() == Operation.Kind.TOKEN_CHANGE && !confirmed) {
            throw new Refusal(operation.name() + " makes the present key useless; add --yes to go on");
        } else if (operation.needsId() == (target == null)) {
            throw new Refusal(operation.name() + (target == null ? " needs a TARGET" : " takes no TARGET"));
        }
        for (String name : parameters.keySet()) {
            if (!operation.parameters().contains(name)) {
                throw new Refusal(operation.name() + " has no parameter " + Words.quote(name)
                        + Words.suggestion(name, operation.parameters()));
            }
        }
    }

    private static String idOf(String target, Account account, Operation operation, Ledger ledger) {
        if (operation.targets().isEmpty()) {
            return target;
        }
        String resource = operation.targets().get(0);
        return new Link(Link.TARGET, operation.targets(), target, false)
                .givenId()
                .or(() -> Stream.concat(
                                ledger.documents().withReference(target).stream(),
                                ledger.documents().about(account.name(), Link.subject(resource, target)).stream())
                        .filter(entry -> entry.identity().account().equals(account.name())
                                && entry.identity().operation().equals(resource + ".create"))
                        .map(entry -> entry.receipt().providerId())
                        .filter(Objects::nonNull)
                        .findFirst())
                .orElseThrow(() -> new Refusal(Words.quote(target) + " is no " + resource + " that was delivered to "
                        + account.name() + "; for one made elsewhere, write id: and the provider's id"));
    }
}
