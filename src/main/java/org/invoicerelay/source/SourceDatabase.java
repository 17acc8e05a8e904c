package org.invoicerelay.source;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import java.util.ServiceLoader;
import org.invoicerelay.support.Refusal;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;

/** One connection to an ERP's database, on which nothing waits for ever. */
final class SourceDatabase {
    private SourceDatabase() {}

    static HikariDataSource open(SourceSettings.Sql settings, ClassLoader libraries, SourceHealth health) {
        String url = settings.url().reveal().replaceFirst("^jdbc:mysql:", "jdbc:mariadb:");
        Dialect dialect = Dialect.of(settings);
        Properties properties = new Properties();
        if (dialect == Dialect.POSTGRESQL) {
            // Keys are bound as text whatever their column's type, as the other databases allow by default.
            properties.setProperty("stringtype", "unspecified");
            // This one also holds while signing in.
            properties.setProperty(
                    "socketTimeout",
                    Long.toString(Math.max(1, settings.timeout().toSeconds())));
        }
        HikariDataSource database = new HikariDataSource();
        database.setDataSource(
                new SimpleDriverDataSource(driverFor(url, settings.name(), libraries, health), url, properties) {
                    @Override
                    protected Connection getConnectionFromDriver(Properties login) throws SQLException {
                        Connection connection = super.getConnectionFromDriver(login);
                        try {
                            connection.setNetworkTimeout(
                                    Runnable::run,
                                    Math.toIntExact(settings.timeout().toMillis()));
                        } catch (SQLFeatureNotSupportedException e) {
                            LoggerFactory.getLogger(SourceDatabase.class)
                                    .debug("Its driver has only statement time-outs", e);
                        }
                        return connection;
                    }
                });
        database.setUsername(settings.username());
        database.setPassword(settings.password().isGiven() ? settings.password().reveal() : null);
        database.setConnectionInitSql(dialect.limitingLockWaits(settings.timeout()));
        database.setMaximumPoolSize(1);
        database.setMinimumIdle(0);
        database.setConnectionTimeout(5000);
        return database;
    }

    private static Driver driverFor(String url, String source, ClassLoader libraries, SourceHealth health) {
        for (Driver driver : ServiceLoader.load(Driver.class, libraries)) {
            try {
                if (driver.acceptsURL(url)) {
                    return driver;
                }
            } catch (SQLException e) {
                throw new Refusal(health.describe(e), e);
            }
        }
        throw new Refusal("relay.yaml: relay.sources." + source
                + ".url must be a JDBC URL of postgresql, mariadb, mysql, sqlserver or sqlite, or of a driver in lib/");
    }
}
