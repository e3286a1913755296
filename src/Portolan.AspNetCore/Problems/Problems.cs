using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;

namespace Portolan.AspNetCore;

/// <summary>What a client is told of an error. Messages name classes, tables and hosts, so none is passed on unless it was written for clients.</summary>
internal static class Problems
{
    /// <summary>Null for an error that is the application's own fault.</summary>
    public static ProblemDetails? For(PortolanException error, HttpRequest request) => error switch
    {
        QueryException { Parameter: { } parameter } =>
            Listing(StatusCodes.Status400BadRequest, "The query string is not allowed.", error.Message, new() { [parameter] = [error.Message] }),
        QueryException => Plain(StatusCodes.Status400BadRequest, "The query cannot be run.", "Check the request's keys, page and cursor."),
        EntityNotFoundException => Plain(StatusCodes.Status404NotFound, "Not found.", "What the request names does not exist."),
        ConcurrencyConflictException when request.Headers.IfMatch.Count > 0 =>
            Plain(StatusCodes.Status412PreconditionFailed, "It has changed since it was read.", "Read it again, and send its new ETag in If-Match."),
        ConcurrencyConflictException => Plain(StatusCodes.Status409Conflict, "Another change came first.", "Read it again, then repeat the change."),
        DuplicateKeyException => Plain(StatusCodes.Status409Conflict, "It exists already.", "A value that must be unique is in use."),
        ForeignKeyException => Plain(StatusCodes.Status409Conflict, "A reference would be broken.", "It refers to something that does not exist, or is still referred to."),
        InvalidEntityException invalid => Listing(
            StatusCodes.Status422UnprocessableEntity,
            "It cannot be saved as it is.",
            "Nothing was saved.",
            invalid.Errors.GroupBy(e => e.Member, e => Fault(invalid, e)).ToDictionary(g => g.Key, g => g.Distinct().ToArray())),
        StoreUnavailableException => Plain(StatusCodes.Status503ServiceUnavailable, "The service is unavailable.", "Try again shortly."),
        CommitUnknownException => Plain(StatusCodes.Status503ServiceUnavailable, "The change may have been saved.", "Read the current state before you send it again."),
        _ => null,
    };

    private static string Fault(InvalidEntityException invalid, BrokenRule rule) =>
        invalid.BuiltIn?.Contains(rule) == true && rule.Message.IndexOf(". ", StringComparison.Ordinal) is >= 0 and var end ? rule.Message[..(end + 1)] : rule.Message;

    // An extension, since MVC's writer copies a problem and would drop the members of a derived class.
    private static ProblemDetails Listing(int status, string title, string detail, Dictionary<string, string[]> errors)
    {
        var problem = Plain(status, title, detail);
        problem.Extensions["errors"] = JsonSerializer.SerializeToElement(errors, ProblemJson.Default.DictionaryStringStringArray);
        return problem;
    }

    private static ProblemDetails Plain(int status, string title, string detail) => new() { Status = status, Title = title, Detail = detail };
}
