using NetDesign.Jobs;
using NetDesign.Search;

namespace NetDesign.Tests.Search;

/// <summary>A search with one worker, stepped by a test.</summary>
internal sealed class ManualRun
{
    public const string ErrorText = "the LP broke";

    private readonly ToyProblem problem;
    private int worker;

    public ManualRun(ToyProblem problem, SolveOptions options = null)
    {
        this.problem = problem;
        State = new SearchState(SearchStart.Prepare(problem.Network, options ?? new SolveOptions(), Clock));
        worker = State.Join("only", "here");
    }

    public ManualClock Clock { get; } = new();

    public SearchState State { get; }

    public List<Job> Jobs { get; } = [];

    public int Failures { get; private set; }

    public Outcome Evaluate(Job job) => new ToyEvaluator(problem).Run(job, State.Knowledge, null, CancellationToken.None);

    /// <summary>Runs jobs until one of this kind is handed out, and returns that one undone.</summary>
    public Job Until(JobKind kind)
    {
        while (Next() is var job && job.Kind != kind)
            State.Accept(Evaluate(job), default);
        return Jobs[^1];
    }

    /// <summary>Runs to the end. A job that <paramref name="fails"/> crashes its worker or throws.</summary>
    public SolveResult Finish(Func<Job, bool> fails = null, bool byCrash = false)
    {
        while (State.Status is null)
        {
            var job = Next();
            if (fails?.Invoke(job) != true)
            {
                Clock.Now += TimeSpan.FromMilliseconds(2);
                State.Accept(Evaluate(job), TimeSpan.FromMilliseconds(1));
                continue;
            }

            Failures++;
            if (byCrash)
            {
                State.Leave(worker, crashed: true);
                worker = State.Join("only", "here");
            }
            else
            {
                State.Fail(job.Lease, ErrorText);
            }
        }

        return State.Result();
    }

    private Job Next()
    {
        Assert.True(Jobs.Count < 100_000, "The search does not end.");
        Jobs.Add(Assert.Single(State.Assign()).Job);
        return Jobs[^1];
    }
}
