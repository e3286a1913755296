namespace Portolan.Files.Tests.Writing;

public sealed class OutsideEditTests : IAsyncDisposable
{
    private readonly Desk _desk = new Desk().With("Id,Name,PostCode\n1,A,x\n");

    public ValueTask DisposeAsync() => _desk.DisposeAsync();

    [Fact]
    public async Task A_new_session_sees_an_edit_and_saves_beside_it()
    {
        await _desk.ChangeAsync(1, s => s.Name = "B");
        _desk.With("Id,Name,PostCode\n1,C,x\n");

        await _desk.ChangeAsync(1, s => s.PostCode = s.Name);
        Assert.Equal("Id,Name,PostCode\n1,C,C\n", _desk.Text());
    }

    [Fact]
    public async Task A_session_cannot_save_over_an_edited_value_until_it_reloads()
    {
        await using var session = _desk.Store.OpenSession();
        var supplier = await session.GetAsync<Supplier>(1);
        _desk.With("Id,Name,PostCode\n1,Theirs,x\n");
        supplier.Name = "Mine";

        Assert.Contains("Supplier.csv", (await Assert.ThrowsAsync<ConcurrencyConflictException>(() => session.SaveAsync())).Message);
        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => session.SaveAsync());
        Assert.Equal("Id,Name,PostCode\n1,Theirs,x\n", _desk.Text());

        await session.ReloadAsync(supplier);
        supplier.Name += " and mine";
        await session.SaveAsync();
        Assert.Equal("Id,Name,PostCode\n1,Theirs and mine,x\n", _desk.Text());
    }

    [Fact]
    public async Task A_session_is_told_of_an_edit_elsewhere_in_the_file_and_can_then_save()
    {
        await using var session = _desk.Store.OpenSession();
        (await session.GetAsync<Supplier>(1)).Name = "Mine";
        File.AppendAllText(_desk.PathOf(), "2,Theirs,y\n");

        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => session.SaveAsync());
        await session.SaveAsync();
        Assert.Equal("Id,Name,PostCode\n1,Mine,x\n2,Theirs,y\n", _desk.Text());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_edit_during_a_transaction_fails_its_commit(bool anotherSessionLooks)
    {
        await using var session = _desk.Store.OpenSession();
        await using var transaction = await session.BeginTransactionAsync();
        session.Add(new Product("Rope", new Supplier("B")));
        await session.SaveAsync();
        File.AppendAllText(_desk.PathOf(), "2,Theirs,y\n");
        var edited = _desk.Contents();
        if (anotherSessionLooks)
        {
            await using var other = _desk.Store.OpenSession();
            Assert.Equal(2, await other.Query<Supplier>().CountAsync());
        }

        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => transaction.CommitAsync());
        Assert.Equal(edited, _desk.Contents());
    }

    [Fact]
    public async Task An_edit_that_keeps_the_length_and_the_time_is_not_overwritten()
    {
        File.SetLastWriteTimeUtc(_desk.PathOf(), DateTime.UnixEpoch);
        await using var session = _desk.Store.OpenSession();
        (await session.GetAsync<Supplier>(1)).PostCode = "y";
        await session.Query<Supplier>().CountAsync();
        File.SetLastWriteTimeUtc(_desk.With("Id,Name,PostCode\n1,Z,x\n").PathOf(), DateTime.UnixEpoch);

        await Assert.ThrowsAsync<ConcurrencyConflictException>(() => session.SaveAsync());
        Assert.Equal("Id,Name,PostCode\n1,Z,x\n", _desk.Text());
        await _desk.ChangeAsync(1, s => s.PostCode = s.Name);
        Assert.Equal("Id,Name,PostCode\n1,Z,Z\n", _desk.Text());
    }

    [Fact]
    public async Task A_file_that_was_only_touched_is_no_conflict()
    {
        await using var session = _desk.Store.OpenSession();
        (await session.GetAsync<Supplier>(1)).Name = "B";
        File.SetLastWriteTimeUtc(_desk.PathOf(), DateTime.UnixEpoch);

        await session.SaveAsync();
        Assert.Equal("Id,Name,PostCode\n1,B,x\n", _desk.Text());
    }

    [Fact]
    public async Task A_second_store_reads_every_save_and_writes_once_the_first_is_gone()
    {
        var second = _desk.Open();
        await using var session = second.OpenSession();
        Assert.Equal(1, await session.Query<Supplier>().CountAsync());
        await _desk.AddAsync(new Supplier("B"));
        Assert.Equal(2, await session.Query<Supplier>().CountAsync());
        session.Add(new Supplier("C"));

        Assert.Contains("one writer", (await Assert.ThrowsAsync<StoreUnavailableException>(() => session.SaveAsync())).Message);
        await _desk.Store.DisposeAsync();
        await session.SaveAsync();
        Assert.Equal("Id,Name,PostCode\n1,A,x\n2,B,\n3,C,\n", _desk.Text());
    }
}
