using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Portolan.Files.Tests.Writing;

public sealed class CrashTests
{
    private const string OldSuppliers = "Id,Name\n";
    private const string OldProducts = "Id,Name,SupplierId\n";

    [Theory]
    [InlineData(FileFormat.Csv)]
    [InlineData(FileFormat.Json)]
    [InlineData(FileFormat.Xml)]
    public async Task A_killed_process_leaves_whole_saves_and_all_that_it_reported(FileFormat format)
    {
        await using var desk = new Desk(format);
        for (var round = 0; round < (TestRun.IsLong ? 20 : 2); round++)
        {
            using var saver = Process.Start(new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "Portolan.Files.Saver"), [desk.Folder, format.ToString()]) { RedirectStandardOutput = true })!;
            string output;
            try
            {
                output = await saver.StandardOutput.ReadLineAsync() + "\n" + await saver.StandardOutput.ReadLineAsync();
                await CountWholeSavesAsync(desk.Store);
                if (round == 0)
                {
                    await Assert.ThrowsAnyAsync<PortolanException>(() => desk.AddAsync(new Supplier("Second writer")));
                }

                // Every other round waits for the moment between the commit and its end.
                _ = round % 2 == 1 && SpinWait.SpinUntil(() => File.Exists(Path.Combine(desk.Folder, ".portolan", "commit")) || saver.HasExited, Timeout.Infinite);
            }
            finally
            {
                saver.Kill();
                await saver.WaitForExitAsync();
            }

            var reported = (output + "\n" + await saver.StandardOutput.ReadToEndAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries).Max(key => int.Parse(key, CultureInfo.InvariantCulture));
            Assert.InRange(await CountWholeSavesAsync(desk.Open()), reported, reported + 1);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_save_that_was_cut_short_after_its_commit_is_finished_by_the_next_reader(int moved)
    {
        await using var desk = CutShort(isCommitted: true, moved);

        Assert.Equal(1, await CountWholeSavesAsync(desk.Store));
        Assert.Equal((OldSuppliers + "1,A\n", OldProducts + "1,Rope,1\n"), (desk.Text(), desk.Text("Product")));
    }

    [Fact]
    public async Task A_save_that_was_cut_short_before_its_commit_never_happened()
    {
        await using var desk = CutShort(isCommitted: false, moved: 0);

        Assert.Equal(0, await CountWholeSavesAsync(desk.Store));
        await desk.AddAsync(new Supplier("B"));
        Assert.Equal((OldSuppliers + "1,B\n", OldProducts), (desk.Text(), desk.Text("Product")));
    }

    [Fact]
    public async Task Finishing_a_save_does_not_overwrite_an_edit_made_since()
    {
        await using var desk = CutShort(isCommitted: true, moved: 1).With(OldSuppliers + "5,Theirs\n");

        Assert.Contains("Supplier.csv.new", await desk.RefusalAsync());
    }

    [Fact]
    public async Task A_journal_cannot_name_a_file_outside_the_folder()
    {
        await using var desk = CutShort(isCommitted: true, moved: 0);
        File.WriteAllText(Path.Combine(desk.Folder, ".portolan", "commit"), "- sub/Supplier.csv\n");

        Assert.Contains("damaged", await desk.RefusalAsync());
    }

    [Fact]
    public async Task A_save_that_cannot_write_one_file_changes_none_and_can_be_run_again()
    {
        await using var desk = new Desk().With(OldSuppliers).With(OldProducts, "Product");
        var obstacle = Directory.CreateDirectory(Path.Combine(desk.Folder, ".portolan", "Product.csv.new"));
        await using var session = desk.Store.OpenSession();
        session.Add(new Product("Rope", new Supplier("A")));

        await Assert.ThrowsAsync<StoreUnavailableException>(() => session.SaveAsync());
        Assert.Equal((OldSuppliers, OldProducts), (desk.Text(), desk.Text("Product")));
        obstacle.Delete();
        await session.SaveAsync();
        Assert.Equal(1, await CountWholeSavesAsync(desk.Open()));
    }

    /// <summary>A folder as a writer leaves it at some step of a save. This also pins the journal's format.</summary>
    private static Desk CutShort(bool isCommitted, int moved)
    {
        var desk = new Desk().With(OldSuppliers).With(OldProducts, "Product");
        var work = Directory.CreateDirectory(Path.Combine(desk.Folder, ".portolan")).FullName;
        foreach (var (index, (name, old, row)) in new[] { ("Product.csv", OldProducts, "1,Rope,1\n"), ("Supplier.csv", OldSuppliers, "1,A\n") }.Index())
        {
            File.WriteAllText(index < moved ? Path.Combine(desk.Folder, name) : Path.Combine(work, name + ".new"), old + row);
            File.AppendAllText(Path.Combine(work, isCommitted ? "commit" : "commit.tmp"), $"{Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(Encoding.UTF8.GetBytes(old)))} {name}\n");
        }

        return desk;
    }

    private static async Task<int> CountWholeSavesAsync(DataStore store)
    {
        await using var session = store.OpenSession();
        await using var transaction = await session.BeginTransactionAsync();
        var products = await session.Query<Product>().CountAsync();
        Assert.Equal(products, await session.Query<Supplier>().CountAsync());
        return products;
    }
}
