using Npgsql;
using static Npgsql.PostgresErrorCodes;

namespace Portolan.PostgreSql;

/// <summary>Makes Npgsql's errors portable. A server's message is repeated only where it cannot quote a row.</summary>
internal static class PostgreSqlErrors
{
    private const string GeneratedAlwaysViolation = "428C9";

    public static DbFailure? Explain(Exception error, Culprits culprits) => error switch
    {
        // Npgsql cancels on the server, and whether that arrived in time to abort the transaction cannot be told.
        OperationCanceledException => new(error, Damage.Level),
        PostgresException { InvariantSeverity: "FATAL" or "PANIC" } or PostgresException { SqlState: ['0', '8', ..] } =>
            new(SqlErrors.ConnectionLost(error), Damage.Connection),
        PostgresException { SqlState: SerializationFailure or DeadlockDetected } server => new(
            new ConcurrencyConflictException(
                $"PostgreSQL ended this transaction over {(server.SqlState == DeadlockDetected ? "a deadlock" : "a conflict")} with another. Run it again, or use DataStore.RunAsync.", error),
            Damage.Transaction),
        PostgresException server => new(Translate(server, culprits), Damage.Level),
        NpgsqlOperationInProgressException => new(
            new InvalidOperationException("The connection is busy with a bulk insert or with a reader of its owner's. Finish that first, or use another session.", error),
            Damage.Statement),
        NpgsqlException { InnerException: TimeoutException } => new(TimedOut(error), Damage.Level),
        NpgsqlException => new(SqlErrors.ConnectionLost(error), Damage.Connection),
        _ => null,
    };

    public static bool IsExhaustedPool(Exception error) => error switch
    {
        AggregateException several => several.InnerExceptions.Any(IsExhaustedPool),
        NpgsqlException { InnerException: TimeoutException } => error.Message.Contains("pool has been exhausted", StringComparison.Ordinal),
        _ => error.InnerException is { } inner && IsExhaustedPool(inner),
    };

    public static StoreUnavailableException CannotConnect(Exception error, NpgsqlConnectionStringBuilder settings) => error switch
    {
        _ when IsExhaustedPool(error) => new(
            $"All {settings.MaxPoolSize} connections of the pool stayed in use for {settings.Timeout} seconds. "
            + "Dispose transactions and streams when they are done, or raise Maximum Pool Size in the connection string.", error),
        PostgresException { IsTransient: false } server when server.SqlState is not ['0', '8', ..] => new(
            $"PostgreSQL at {settings.Host} refused the connection: {server.MessageText}. Check the database, user and password in the connection string.", error),
        _ => new($"Portolan cannot connect to PostgreSQL at {settings.Host}. Check that the server runs and is the primary, and the host and port in the connection string.", error)
        {
            IsTransient = true,
        },
    };

    /// <summary>A value that the column's own type or rules do not allow.</summary>
    public static InvalidEntityException Refused(PostgresException error) =>
        new($"Nothing was saved, because PostgreSQL refused a value that its column's type does not allow (SQLSTATE {error.SqlState}). Mend the value, or change the column.", error);

    public static bool IsStalePlan(PostgresException error) => error is { SqlState: FeatureNotSupported, Routine: "RevalidateCachedQuery" };

    private static StoreUnavailableException TimedOut(Exception error) =>
        new("The statement ran out of time, or was cancelled on the server. Make it cheaper, or raise Command Timeout in the connection string or the server's statement_timeout.", error);

    private static PortolanException Translate(PostgresException error, Culprits culprits) => error.SqlState switch
    {
        UniqueViolation or ExclusionViolation => StoreErrors.Duplicate(culprits.Table(error), culprits.Unique(error), error),
        ForeignKeyViolation or RestrictViolation => StoreErrors.BrokenReference(culprits.Subject ?? culprits.Table(error), error),
        NotNullViolation when culprits.Column(error) is { } column => StoreErrors.DoesNotFit(column, "Its column is NOT NULL. Give it a value.", error),
        NotNullViolation => new InvalidEntityException(
            $"Nothing was saved, because the column {error.ColumnName} of {error.TableName ?? error.DataTypeName} needs a value. Map it, or give it a default.", error),
        CheckViolation or RaiseException or WithCheckOptionViolation => new InvalidEntityException(
            $"Nothing was saved, because a row breaks {(error.ConstraintName is { } name ? $"the constraint {name}" : "a rule of the database")}. Mend the row and save again.", error),
        ProgramLimitExceeded when error.Routine is "_bt_check_third_page" or "index_form_tuple" or "index_form_tuple_context" => new InvalidEntityException(
            "Nothing was saved, because an indexed value is longer than the 2,700 bytes that PostgreSQL can index. Shorten it, or index a hash of it.", error),
        InvalidTextRepresentation when Guards.Broken(error.MessageText, culprits.Tables) is { } column =>
            StoreErrors.DoesNotFit(column, "A value that the statement worked out does not fit it. Round or shorten the value, or widen the column.", error),
        StringDataRightTruncation => Refused(error),
        ['2', '2', ..] when error.Routine is "enum_in" or "int84" or "int82" or "i4toi2" or "dtof" or "apply_typmod" => Refused(error),
        NumericValueOutOfRange or DatetimeFieldOverflow or IntervalFieldOverflow => StoreErrors.Overflow(error),
        UntranslatableCharacter => new QueryException("The database's encoding lacks a character that this statement needs. Use a database whose encoding is UTF8.", error),
        ['2', '1' or '2', ..] => new QueryException($"PostgreSQL could not work out a value of this statement (SQLSTATE {error.SqlState}). The inner exception says which.", error),
        LockNotAvailable => new ConcurrencyConflictException("Another transaction holds a lock that this statement needs. Try again later, or use DataStore.RunAsync.", error),
        QueryCanceled => TimedOut(error),
        DiskFull => new StoreUnavailableException("The database's disk is full, so nothing was saved. Free some space and run the work again.", error),
        InFailedSqlTransaction => new StoreUnavailableException("An earlier error has aborted this transaction, so nothing in it is saved. Roll it back and run the work again.", error),
        ReadOnlySqlTransaction => new StoreUnavailableException("This server or transaction is read-only. Connect to the primary, or name every host so that the store can find it.", error)
        {
            IsTransient = true,
        },
        _ when IsStalePlan(error) => new StoreUnavailableException("A column's type changed while the store was running. Run the work again.", error) { IsTransient = true },
        InsufficientPrivilege => new StoreUnavailableException($"PostgreSQL refused the statement: {error.MessageText}. Grant the database user that right.", error),
        UndefinedTable or UndefinedColumn when culprits.Missing(error) is { } missing => missing,
        DatatypeMismatch or UndefinedFunction or CannotCoerce or GeneratedAlwaysViolation when culprits.Subject is { } table => new MappingException(
            $"A map of {table.Label} does not fit its table: {error.MessageText}. store.Schema.CheckAsync() lists what differs.", error),
        ['4', '2', ..] or ['0', 'A', ..] or ['2', '5' or 'B', ..] or ['3', 'F', ..] or ['5', '4', ..] =>
            new QueryException($"PostgreSQL refused the statement: {error.MessageText} (SQLSTATE {error.SqlState}). Mend its SQL.", error),
        _ => new StoreUnavailableException($"PostgreSQL could not run the statement (SQLSTATE {error.SqlState}). The inner exception and the server's log say why.", error),
    };
}
