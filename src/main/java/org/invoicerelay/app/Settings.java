package org.invoicerelay.app;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.invoicerelay.ledger.ApprovalRules;
import org.invoicerelay.ledger.LedgerSettings;
import org.invoicerelay.provider.Accounts;
import org.invoicerelay.provider.Catalogue;
import org.invoicerelay.results.internal.NotifySettings;
import org.invoicerelay.settings.Home;
import org.invoicerelay.settings.Network;
import org.invoicerelay.settings.Section;
import org.invoicerelay.settings.SettingsFile;
import org.invoicerelay.source.SourceSettings;
import org.invoicerelay.table.ReadLimits;
import org.jspecify.annotations.Nullable;

/**
 * All of relay.yaml.
 *
 * @param hasAccounts false if the accounts only stand in, so that a file can be checked before any is configured
 * @param patience how long {@code send} waits for a paused account
 * @param syncEvery zero for never
 */
public record Settings(
        Accounts accounts,
        boolean hasAccounts,
        LedgerSettings ledger,
        List<SourceSettings> sources,
        ReadLimits limits,
        ConsoleSettings console,
        Duration patience,
        Duration inboxQuietTime,
        Duration syncEvery,
        @Nullable URI notifyUrl,
        Network notifyNetwork,
        NotifySettings notifications,
        ApprovalRules approval) {

    Settings with(boolean anyAccount, ApprovalRules rules) {
        return new Settings(
                accounts,
                anyAccount,
                ledger,
                sources,
                limits,
                console,
                patience,
                inboxQuietTime,
                syncEvery,
                notifyUrl,
                notifyNetwork,
                notifications,
                rules);
    }

    static Settings read(SettingsFile file, Home home, Catalogue catalogue) {
        Section relay = file.root();
        Section providers = relay.section("providers");
        boolean hasAccounts = !providers.entries().isEmpty();
        Settings settings = new Settings(
                hasAccounts ? Accounts.read(providers, catalogue) : Accounts.oneOfEachType(providers, catalogue),
                hasAccounts,
                LedgerSettings.read(relay.section("ledger"), home).withSecretKey(relay.secret("secret-key")),
                SourceSettings.readAll(relay.section("sources"), home),
                ReadLimits.read(relay.section("limits")),
                ConsoleSettings.read(relay.section("console")),
                relay.section("send").duration("patience", Duration.ofSeconds(30)),
                relay.section("inbox").duration("quiet-time", Duration.ofSeconds(3)),
                relay.section("sync").duration("every", Duration.ofHours(1)),
                relay.section("notify").url("url"),
                Network.read(relay.section("notify")),
                NotifySettings.read(relay.section("notify"), home.bundle()),
                ApprovalRules.read(relay.section("approval")));
        file.refuseUnknownKeys();
        return settings;
    }
}
