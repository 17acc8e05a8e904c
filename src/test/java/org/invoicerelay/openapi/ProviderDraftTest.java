package org.invoicerelay.openapi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.invoicerelay.rig.FakeApi.json;

import java.util.List;
import org.invoicerelay.rig.FakeApi;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.support.Bundle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.springframework.util.FileSystemUtils;

@StandIns({"billgate", "byl"})
class ProviderDraftTest extends RigTest {
    private void confirmGuesses(String type) {
        new Bundle(rig.home)
                .listInHome("mappings/" + type + "/*")
                .forEach(file -> rig.write(file, rig.read(file).replaceAll(" ?(#|//) GUESS.*", "")));
    }

    @Test
    void aFreshStartPassesItsCasesButSendsNothingUntilItsGuessesAreChecked() {
        rig.run("provider", "new", "shop").exits(0);
        rig.addAccount("shop", "shop", "api-key: key");

        rig.run("mapping", "test", "shop").exits(0);
        assertThat(rig.send("provider,reference,unit_price\nshop,A,1\n")
                        .exits(2)
                        .err())
                .contains("shop is unfinished", "5 marks left");
        assertThat(rig.run("provider", "new", "shop").exits(2).err()).contains("exists");
        assertThat(rig.run("provider", "new", "byl").exits(2).err()).contains("mapping copy byl");
        assertThat(rig.run("provider", "new", "other", "--openapi", rig.file("swagger: '2.0'"))
                        .exits(2)
                        .err())
                .contains("convert it from Swagger 2");
        assertThat(rig.home.resolve("mappings/other")).doesNotExist();
        assertThat(rig.home.resolve("mappings/provider.schema.json")).exists();
    }

    @Test
    void aDocumentGivesAuthenticationSettingsKeysPagingAndMinorUnits() {
        FakeApi api = new FakeApi(rig, request -> json(201, "{'data': {'uid': 'b1', 'state': 'void'}}"))
                .account("shop-id: 9");
        FileSystemUtils.deleteRecursively(rig.home.resolve("mappings/acme").toFile());
        rig.run("provider", "new", "acme", "--openapi", rig.file("""
                openapi: 3.1.0
                components:
                  securitySchemes: {key: {type: apiKey, in: header, name: X-Key}}
                  schemas:
                    Bill: {allOf: [{$ref: '#/components/schemas/Bill'}, {properties: {uid: {}, externalId: {}, state: {enum: [new, void]}}}]}
                paths:
                  /shops/{shopId}/bills:
                    post:
                      parameters: [{in: header, name: Idempotency-Key}]
                      requestBody: {content: {application/json: {schema: {required: [kind], properties: {externalId: {}, kind: {}, amount: {type: integer}, currency: {}}}}}}
                      responses: {'201': {content: {application/json: {schema: {properties: {data: {$ref: '#/components/schemas/Bill'}}}}}}}
                    get:
                      parameters: [{in: query, name: cursor}, {in: query, name: externalId}]
                      responses: {'200': {content: {application/json: {schema: {properties: {bills: {items: {}}, nextCursor: {}}}}}}}
                """)).exits(0);
        assertThat(rig.read("mappings/acme/invoice.request.jslt")).contains("\"kind\": null, // GUESS: required");
        assertThat(rig.read("mappings/acme/provider.yaml"))
                .contains(
                        "with: {\"externalId\": \"{reference}\"}, proves: presence",
                        "paging: {cursor: \"cursor\", next: \"/nextCursor\"}");
        rig.run("mapping", "test", "acme").exits(0);

        confirmGuesses("acme");
        rig.send("provider,reference,currency,unit_price\nacme,A,USD,12.30\n").exits(0);

        FakeApi.Seen sent = api.seen.get(0);
        assertThat(List.of(sent.call(), sent.header("X-Key"), sent.text()))
                .containsExactly(
                        "POST /shops/9/bills",
                        "s3cret-key-1",
                        "{\"externalId\":\"A\",\"amount\":1230,\"currency\":\"USD\"}");
        assertThat(sent.header("Idempotency-Key")).isNotBlank();
        assertThat(rig.column("payment_status")).containsExactly("cancelled");
    }

    @Test
    @EnabledIfSystemProperty(named = "billgate.openapi", matches = ".+")
    void billgatesOwnDocumentGivesAProviderThatSettlesALostReply() {
        rig.run("provider", "new", "drafted", "--openapi", System.getProperty("billgate.openapi"))
                .exits(0);
        rig.addAccount("drafted", "billgate", "api-key: sandbox-2, settle-time: 200ms");
        rig.editSettings("drafted: {type: billgate", "drafted: {type: drafted");
        confirmGuesses("drafted");
        // The two things that the document cannot say in a way that a draft could use.
        rig.override("mappings/drafted/provider.yaml", "currency: EUR", "currency: THB");
        rig.override("mappings/drafted/invoice.request.jslt", "  \"body\"", "  \"nulls\": [\"/remark\"],\n  \"body\"");
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).atMost(1));

        rig.send(Workload.csv(2, "billgate").replace("\nbillgate,", "\ndrafted,"))
                .exits(0);

        assertThat(rig.sandbox.books("billgate", "sandbox-2").created("invoice"))
                .hasSize(2);
        assertThat(rig.column("message")).containsExactlyInAnyOrder("the reply was lost; found at the provider", "");
    }
}
