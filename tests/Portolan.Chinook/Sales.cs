namespace Portolan.Chinook;

public sealed record Address(string? Street, string? City, string? State, string? Country, string? PostalCode);

public sealed class Employee(string firstName, string lastName)
{
    public int Id { get; private set; }

    public string FirstName { get; set; } = firstName;

    public string LastName { get; set; } = lastName;

    public string? Title { get; set; }

    public Ref<Employee>? Manager { get; set; }

    public DateTime? BirthDate { get; set; }

    public DateTime? HireDate { get; set; }

    public Address? Address { get; set; }

    public string? Phone { get; set; }

    public string? Fax { get; set; }

    public string? Email { get; set; }

    public RefList<Employee> Reports { get; } = new();

    public RefList<Customer> Customers { get; } = new();
}

public sealed class Customer(string firstName, string lastName, string email)
{
    public int Id { get; private set; }

    public string FirstName { get; set; } = firstName;

    public string LastName { get; set; } = lastName;

    public string? Company { get; set; }

    public Address? Address { get; set; }

    public string? Phone { get; set; }

    public string? Fax { get; set; }

    public string Email { get; set; } = email;

    public Ref<Employee>? SupportRep { get; set; }

    public RefList<Invoice> Invoices { get; } = new();
}

public sealed class Invoice(int customerId, DateTime date)
{
    private readonly List<InvoiceLine> _lines = [];

    public int Id { get; private set; }

    public int CustomerId { get; } = customerId;

    public DateTime Date { get; } = date;

    public Address? Billing { get; set; }

    public decimal Total { get; private set; }

    public IReadOnlyList<InvoiceLine> Lines => _lines;

    public void Add(Track track, int quantity)
    {
        _lines.Add(new(track, track.Price, quantity));
        Total += track.Price * quantity;
    }
}

public sealed class InvoiceLine(Ref<Track> track, decimal unitPrice, int quantity)
{
    public int Id { get; private set; }

    public Ref<Track> Track { get; } = track;

    public decimal UnitPrice { get; } = unitPrice;

    public int Quantity { get; } = quantity;
}
