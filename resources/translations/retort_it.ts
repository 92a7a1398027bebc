<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="it" sourcelanguage="en">
<context>
    <name>Core</name>
    <message>
        <source>&apos;repetition&apos;, if any</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>0</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>1 % if all else is at rest</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>1 %, or as in the data</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>100; grid 5, sweep 21</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>2</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>2 % inside the limits</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>2 % of its greatest distance</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>2, or as many as needed</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>6, or as the steps need</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A 5-3-1 network predicts the penetration of vacuum residue between laboratory samples. The data are simulated.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A column or a row with a greater share of its cells missing is left out.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A formula in the model&apos;s names.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A logarithmic axis leaves out what is not positive.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A measured response, in place of the model&apos;s.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A model misses 100 simulated batches. Three methods look for the faulty parameter, and do not always agree.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A new text for each of some entries of that legend; an empty one drops the entry.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A step test gives Cohen-Coon settings. When the feed doubles, P leaves an offset and PI does not.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A table has one row a meter. A window sums up the rows of a time series, and a history takes each on its own.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A table with the columns name, value and one of sigma, percent and half_width; or a time series with one column a meter.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A trained soft sensor, applied to data. `soft_sensor` writes it.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A window gives each meter&apos;s median and MAD, or its mean and sd.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A → B → C reactor</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Across and up the map.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Across the diagram.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Across the diagrams.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Across the phase portrait.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add an estimator</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add feedback</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Adds as an input the last measured target that is at least this old.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Adjustments: F1, F6</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Adjustments: F4, F5, F2, F3</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Adjusts measurements as little as it takes to meet the model&apos;s balances, estimates what is not measured, and tests for faulty meters.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>After</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Against</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Against F</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Against Pw</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Against S_0</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Against fg</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>All rows</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Along the trajectory</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Also look along the trajectory up to this time.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Also missing</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Ammonia converter</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Amplitude</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>An end may be inf or -inf.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>An exothermic stirred tank with three steady states. Drag Tc to 305 K and it oscillates.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Analysis</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Another gives other random numbers.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Another gives the same samples other noise.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Another panel of that figure, whose values then run across, as in a phase portrait.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Apply to model</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Arrow x</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Arrow y</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>At redundancy 1 a fault is seen, but only priors locate it. The readings are simulated.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Automatic is relative for an output that keeps one sign, and absolute for others.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Automatic takes Rosenbrock for a small model, and BDF otherwise or if that fails.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Auxiliary variables from the equations: each additive term, or each equation&apos;s gains and its losses.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Base</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Before</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Before and after decorrelation</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Before the test rows, leave out samples that lie so many robust standard deviations from the median or from a linear fit.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Beside the baselines</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Beside the model alone</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Best sensor to add</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Between readings an input keeps the last, or runs straight to the next.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Bifurcation diagram</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Bitumen soft sensor</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Bounds of vars, states and free parameters; an end may be inf.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Campaign</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Caption</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Catalytic bed</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Causal network</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Check the grid</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Classical and robust statistics of each column of numbers, with trends and histograms.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Closes a loop with a P, PI or PID controller, tries it, and maps its stability in the gain.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Coefficients for outlet_conc</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Colour</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Columns</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Columns to keep as text.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Columns to read as numbers, whatever else they hold.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Columns with true values, by which to judge the estimates. They are not used otherwise.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Compare all methods</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Compare the diagrams</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Concentration from temperature</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Conditions such as &quot;Q*T &lt;= 400&quot;.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Contributions</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Control</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Convection loop: washout</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Correlations</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Cost</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Data and model</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Dates</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Deal the rows to the folds in turn, and not in runs. This flatters a model of a time series.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Decimal mark</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Default</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Descriptions in row</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Diagnosis</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Diagnosis matrix</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Diagram</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Diagram in the gain</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Diagram range</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Distance to a Hopf point</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Divide each centred column by its standard deviation.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Do the work again on finer grids, and report what changes.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Doubt left in each state</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Draw repetitions from the samples, as is done anyway where a table has too few.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Dynamics</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Each input is taken so many rows ago.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Each row is then a run that was measured at this time.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Each variable is replaced by its residual on its parents: those of a causal network, of a regression on all others, or as given.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Eigenvalues</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Encoding</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>End</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Energy</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Errors</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Errors side by side</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Estimates</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Estimates states and parameters from measurements, on logged data or against a simulated plant.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Estimation</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Estimator</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Exchanger with a bypass</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Export as C…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Export as model text…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Faint lines at the ticks.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Feedback</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Find all faulty meters</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Find two biased meters among 28, and place new ones. The readings are simulated.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Finds all steady states inside the states&apos; ranges, with their eigenvalues and stability.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Finds the fewest or cheapest further meters that make chosen variables observable or redundant.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Finds the fold, Hopf or branch point that is nearest to the operating point, in scaled parameters.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Finds the linear gain that puts a Hopf point at this value of the parameter.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Finds the schedule of the handles that gives the diagram a wanted branch.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Finds, for each value of a parameter, the handles whose steady state costs least.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>First order plus dead time</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>First row</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Fit</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Flowsheet</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Follow cycles</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Follow periodic orbits too.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Follows folds and Hopf points in two parameters, and names the regions between them by behaviour.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Follows the steady states and cycles as one parameter varies, and locates the bifurcations.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>For `given`, the parents of each variable.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>For `mcs`, the proportional adaptation.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>For `mcs`, the rate of the integral adaptation.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>For `mcs`, the value of the parameter at which the reference loop is made.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>For each hidden neuron and then the output, its weights and its bias.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>For free parameters, the sigma with which their values are believed.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>For trajectories, the column that gives t. Dates count from each run&apos;s first.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>For trajectories, the column that tells the runs apart.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Four fields along a tube: a hot front that creeps, ignition and extinction, and a model of six modes.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>From</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Further inputs, as formulas over the columns, such as a reflux ratio.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Further readings with times of their own, such as a laboratory&apos;s.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Further sets to rank, each a list of formulas.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Further texts or numbers that mean no reading, such as -200.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Gain against multiplier</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Gain and disturbance</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Gain in time</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Gain-scheduled LQR, or minimal control synthesis, whose gains adapt.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Gains</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Global test, row by row</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Good qualities</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Grey</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Greys and dashes in place of colours, at any preset.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Grid</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Half the width of the boundary layer, as a share of the reading&apos;s doubt. A miss beyond it counts less and less.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Handle</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Handles on the ramp</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Height (mm)</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>High</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Histogram of CL</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Histogram of P</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Histogram of S</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Histogram of V</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Histogram of X</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Hold</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Hold the handles within the schedule&apos;s limits.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Holds the plant on a `schedule`, a `tailor` or `optimal_schedule` that it names in place of a model: q = q* - Lambda K (x - x*).</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Hopf point at</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How PCC decorrelates the variables.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How an error dies out</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How far a law may move a handle from its point&apos;s value.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How far a quantity may change from one point to the next.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How far is a reactor from oscillating? A margin to the Hopf point keeps its optimal schedule stable.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How far predictive control predicts; at least one sample a move.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How far the input moves.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How far the setpoint steps in the trial.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How fast an observer&apos;s errors die out. More also lets more noise through.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How fast the filter forgets.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How long after its sample a reading becomes known.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How long each draw of process noise lasts.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How long each value is held.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How long the cost is counted.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How long the trial takes to ramp the parameter through the schedule.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How many are drawn.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How many components the model has.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How many modes are kept.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How many moves of each handle it plans in that time.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How many panels stand in a row.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How many period doublings in a row are followed.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How many random subsets of the samples test the robustness.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How many standard deviations out the sigma points lie.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How many steady points a schedule has, the ends included.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How many such steps the range has.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How many values are drawn. The first half gives the modes, and the second tests them.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How many; for a grid or a sweep, the levels of each input.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How often each sample is run, with other noise.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How often the governor and predictive control decide.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Huber&apos;s objective limits the pull of a wild reading; Welsch&apos;s lets it go.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>If given, only these qualities are good.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>In A → B → C, measuring B shows A too, but not the other way round. Drag the observer&apos;s speed.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>In Lambda at Tf = 330</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>In Lambda at th_in = 1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>In place of a design, a table with one run a row.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>In place of a target, values at even steps through the range, which a spline joins.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>In the long layout, the reading.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>In the long layout, what was measured.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Incidence matrix</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Innovations</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Innovations: correlation</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Input ranking</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Integrates the model in time from its initial values.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Its first and last time, as dates or numbers.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Jacketed reactor</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Keep only the inputs that matter</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Keep the components with an eigenvalue above the average, or those that raise the cross-validated Q2.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Label</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Labels variables by how the plant&apos;s partial correlations differ from the model&apos;s.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Laboratory samples of the target, with times of their own. Each joins the last row at or before it.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Last row</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Layout</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Least Lambda</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Least squares for chosen parameters and initial states.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Legend</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Letters</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Line</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Lines and markers grow with it.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Links such as &quot;a -&gt; b&quot;. One replaces any other between the two, and so reverses it.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Links to drop, whichever way they point.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Loadings</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Loadings as bars</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Low</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Luenberger&apos;s, one a state, such as -5 or &quot;-2+-3i&quot; for a pair.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>MRLR</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>MRLR: Histogram of CL</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>MRLR: Histogram of P</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>MRLR: Histogram of S</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>MRLR: Histogram of V</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>MRLR: Histogram of X</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>MRLR: Loadings</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>MRLR: Scores</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>MRLR: Scree plot</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Many runs on all cores, with inputs that are sampled or come from a table.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Map</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Map of T</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Map of r</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Map of ts</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Map of yg</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Map range</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Margin</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Mean</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Meaning</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Measure r too</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Measure y1 too</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Measure y2 too</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Measured and reconciled</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Measurement test</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Meters that are not to count.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Methods by their errors</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Methods side by side</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Modes</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Monitoring a reactor</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Move the jacketed reactor to an unstable state within its limits: two schedules against predictive control.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Moves or softens a Hopf point by feedback that leaves the steady states alone: handle = bias - Kl y - Kq y^2 - Kn y^3, where y is the measurement less its slow part.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Multiplies the process noise. More follows the readings more closely, less the model.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Names in row</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Names these curves in the legend.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Narrower ranges for the inner points.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Networks that are trained from different random weights.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>New columns, as formulas over the others.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>New data to project on the model.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>New values of parameters, constants and initial states.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>No reading is taken from further away than this.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Normal data that the model has not seen, whose quantiles become the limits.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Normal has a sixth of the range as its sd. A sweep moves one input at a time, for sensitivity curves.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Normalised coefficients</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Number columns</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Observability</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Observed against predicted</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of a coefficient&apos;s distance from the model&apos;s mean.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of a text file, such as UTF-8 or windows-1252.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of cross-validation; as many as there are rows leaves one out at a time.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of each handle&apos;s squared correction.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of each state&apos;s squared error. For `mcs`, in its reference loop.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of plain curves; stable and unstable keep theirs.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of static feedback.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of that plane.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of the PLS model that ranks the inputs.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of the actuator. The integral is wound back while it is at one.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of the coefficients that are drawn; the labels always use order 1.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of the diagram and the map.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of the geometric observer&apos;s pairs of poles.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of the global test, and of the tests of all meters together.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of the hidden neurons.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of the intervals.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of the limits and the ellipse.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of the map.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of the start of states and estimated parameters.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Of the whole figure.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>On readings, the Kalman filter starts with the covariance at which it would settle.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>One colour for all these curves.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>One row at each whole multiple of this time. With dates it needs a unit: s, min, h or d.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Only the rows of this column&apos;s first value are used.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Only the samples and repetitions in which this column&apos;s mismatch exceeds its noise.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Only the samples whose mean of this column, in the model&apos;s data, is within `subset_range`.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Open the closed loop on the desk</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Open the reduced model on the desk</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Optimal schedule</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Option</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Other data, whose columns are added at the times of these rows.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Other weights for single states and handles.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>PCA</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>PCA learns a normal run of a simulated reactor and catches the jacket fouling. Drag over the alarms.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>PCC</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>PCC labels</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>PCC: Before and after decorrelation</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>PCC: Causal network</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>PCC: Diagnosis matrix</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>PCC: Normalised coefficients</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>PCC: Red in random subsets</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>PID</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>PLS</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Pairs of meters whose errors are correlated, each with its coefficient.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Parameters that are fitted too: the degrees of freedom of a simulation.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Parameters that follow a column, and states that start at a column&apos;s value at t = 0.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Parameters that follow an expression in t.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Parameters, initial states, and terms written as &quot;x&apos;: k*x&quot;.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Parity</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Partial least squares regression, with predictions, T2 and SPE for new data.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Partial oxidation</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Past R = 16 the flow turns chaotic. Cubic feedback through a washout filter leaves a small cycle instead.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Path over the diagram</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Penicillin: what is wrong?</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Period</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Plans a way from one steady state to another that keeps the limits.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Plant data</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Plot</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Poles</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Prediction for faulty</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Preset</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Principal components of data, and the monitoring of new data with T2 and SPE.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Profiles</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Quality</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Ramp</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Ranges for handles, states and lets. An end may be inf or -inf.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Ranges that handles, states and lets keep all the way. An end may be inf or -inf.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Ranks variables by how far the plant&apos;s data lies off the principal plane of the model&apos;s.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Reactor transitions</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Reactor with an isola</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Reads gain, time constant and dead time off a step response, simulated or measured, and gives PID settings.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Reconciliation</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Red in random subsets</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Reduced model</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Refit of each candidate</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Refit only so many: the best of the quick linear projection.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Refits each candidate alone, and names the one that explains why the model misses the data.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Regime map</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Replaces the slow fields by a few modes, found under random forcing, and holds the fast ones steady. It yields a model.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Replay on the other plant</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Replays the plans on a plant with these values, of which they know nothing.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Residuals</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Residuals, and sigma, are shares of the measurements.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Response</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Riccati transient</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Rows of `data` that this model does not learn from.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Rows that stay in the table but count in no analysis.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Run all other methods too, each with its own best speed.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Run until t =</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Runs the other two methods as well.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>SIMC time</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>SIMC&apos;s PI</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Save the sensor in the project</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Saved soft sensor</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Schedule</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Scores</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Scree plot</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Search for the cause</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>See `subset_by`.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Seed</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Seeing A from B</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Sensor placement</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Separator</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Set F2 aside</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Set F4 aside</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Sets of variables</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Sets the refit, MRLR and PCC side by side on the end values of batches, and says where they disagree.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Seven estimators find the concentration in the oscillating jacketed reactor from its thermocouple alone.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Several panels are labelled (a), (b) and so on.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Share x</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Share y</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Sheet</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Show Yps in the equations</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Show Yxs in the equations</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Show alpha in the equations</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Simulation</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Six flow meters and four balances. One meter reads high; set it aside, and the others agree.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Soft sensor</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Start</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Statistics</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Steady states</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Steam network</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Step test</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Stretches of time that it does not learn from, written as for data.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Styrene polymerisation</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Tag</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Tailoring</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Tangent construction</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Test rows</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Test run</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Text</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Text (pt)</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Text columns</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The absolute error allowed in one step, for every state.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The age of the value that persistence repeats, in rows.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The analysis that is drawn from.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The best yield lies next to a runaway. Tailoring, optimal schedules and feedback keep the reactor from it.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The burning states form an island that no slow change reaches. Lower h and it joins the mainland.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The closed loop finds the handles as it runs, by a gradient flow.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The closed loop samples the parameter this often, and acts on each sample one period later.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The column by which scores are coloured, or time.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The column for each parameter or initial state that differs from batch to batch.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The column for each parameter or initial state that differs from run to run.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The column of `data` for each parameter or initial state.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The column of `lab` that tells when each result became known.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The column of a time series that measures each variable.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The column of each input. The target&apos;s own stands for its last measured value.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The column of each measurement that has another name.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The column that gives t. Dates count from the first that is not excluded.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The column that responds.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The column that tells when each row was taken, or none.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The column that was stepped.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The column, in both tables, that tells the repetitions apart.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The columns that are drawn, at most 12.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The component that runs across the plots of scores and loadings.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The component that runs up the plots of scores and loadings.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The cost is the integral of these times the squared deviations from the target.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The cost of a meter on each.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The curves and markers to leave out, by their entries in the analysis&apos;s legend.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The data that `inputs` takes its columns from.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The data to work on.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The dates or numbers that tell when each row was taken, or none.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The derivative time over the time constant of its filter.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The derivative time, `Td`, which acts on the measurement alone; 0 is none.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The derived inputs. A formula can also give a column the name that the sensor knows.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The diagrams of both models in this parameter are compared.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The estimator.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The feedback that holds each steady point.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The field or array of that profile or map.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The fields, lets along a grid, or arrays of states whose profiles are drawn.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The first row of readings.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The first row of the test part, which takes all later ones too.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The gain, `Kc` in the closed loop.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The greatest ones.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The handles that the laws move. The others follow the points.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The integral time, `Ti`; 0 is none.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The known sd of an output&apos;s measurements.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The lag of each input, in rows.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The last row of readings.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The last share of the samples before the test part. It stops the training and chooses the start.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The least time from one switch to the next.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The least training value of each input, and then of the target.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The left end of the axis.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The line or sheet row with the names; 0 for none.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The linear baseline&apos;s coefficients, and then its intercept.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The logged readings and inputs. A measurement is read from the column of its name.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The lower end of the axis.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The mean or median of the readings from a row&apos;s time until the next&apos;s, or the value at its time.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The measured disturbance that the schedule follows.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The measurement has settled this near to its end.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The measurements.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The method whose plan the values and tables hold.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The model&apos;s parameter that is stepped.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The model&apos;s response.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The most states that one sensor corrects in the geometric observer.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The most steps of each.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The name of the training data.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The neurons of the hidden layer.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The order within a date.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The other mark may group thousands.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The panels of a column have one x axis.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The panels of a row have one y axis.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The parameter that the controller moves. Its own value is the bias.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The parameter that varies.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The parameters and initial states in which the simulated plant differs from the model.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The parameters and initial states that are sampled.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The parameters and initial states to fit. Each starts at its present value.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The parameters that are uncertain.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The parameters that jump at random, each within its range.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The parameters that the plan moves.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The parameters that the schedule sets.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The plant&apos;s batches, one a row.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The price of the squared weights, beside the mean square error over the target&apos;s variance.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The process data to apply it to.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The process readings that it is predicted from.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The relative error allowed in one step.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The relative sd by which each of these parameters wanders; 0.01 is 1 %.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The relative sd of the readings of each of these outputs.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The response that is drawn.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The responses: the columns that are to be predicted.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The right end of the axis.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The row of a history that is shown in full.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The row with descriptions; 0 for none.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The row with the units; 0 for none.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The rows of the window or history.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The rows whose contributions are reported: of `monitor`, or else of `data`.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The same for stretches of time, ends included, such as `2025-03-29 20:00 to 2025-03-30` or `0 to 5`.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The same for the rows in which a formula holds, such as feed &lt; 10.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The same, but each such meter stays, with its reading corrected by its bias.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The same, in percent of the reading.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The samples in each.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The sensors that could be added.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The sheet of a workbook, by name.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The sigma of the meters on these variables.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The size and the text: 175 mm wide, 85 mm, a 16:9 slide, or 175 mm without colour.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The slow fields or states, with * for any text. All others are held steady.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The spectral density of the noise on states and estimated parameters; 0 for those left out.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The spectral density of the noise that disturbs the simulated plant&apos;s states.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The speed of that flow.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The start: one value for each handle, of any state, let or handle. The rest follows.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The state stays stable, and this far from any of its bifurcations.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The states and lets that are measured.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The table has rows at exactly these times, and no others.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The table has rows this far apart, from t = 0, and no others.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The table&apos;s name.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The tables also have rows at exactly these values.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The target&apos;s.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The target, likewise.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The time at which the run ends; it starts at 0.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The time between the readings of slower sensors, rounded to a multiple of `every`.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The time between the simulated readings.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The time between the training rows, in seconds if its unit was known; 0 without times.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The time constant that SIMC aims for.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The unit of the model&apos;s t, to which dates and times with a unit are converted.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The upper end of the axis.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The values that it takes.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The values that they take.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The values to which parameters step in the trial. The first is also mapped against the gain.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The variables that predict them.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The variables, where there are no auxiliary ones.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The variables.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The variance of one reading. It bears on the ranking, not on the rank.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The variance of one reading; without data and `until`, a spectral density.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The weight of each law&apos;s first action in the stationary cost.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The weights of the points&apos; deviations in the stationary cost.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Their function. The output is linear.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Three beds written with arrays. Below 171 bar they oscillate; a washout loop on the quench calms them.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Time</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Time of day</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Times the squares of the handles&apos; moves in one step, as the parameter rises.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Title</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>To</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Too little coolant ignites the reactor for good. Scheduled LQR holds it on the unstable middle branch.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Training curves</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Trains a neural network to predict what is rarely measured, and tests it beside a linear fit and persistence.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Trajectories too. The table has rows at exactly these times, and no others.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Trajectories too. The table has rows this far apart, from t = 0, and no others.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Trajectory</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Transition</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Trend</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Trend of jacket_temp</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Try Cohen-Coon PI</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Try SIMC PI</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Try Ziegler-Nichols PI</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Try a multiplier on every term of the equations as well.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Try it on a simulated plant</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Two reactions in series give four Hopf points, and oscillations of different sizes that coexist.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Two tanks: PID tuning</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Type</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>T² and SPE of faulty</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>T² and SPE of the fit</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Under direct action the handle rises with the measurement.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Units in row</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Unknown parameters, to be estimated along with the states.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Up the diagram.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Up the map.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Up the phase portrait.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Use all meters again</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Use only so many inputs, from the top of the ranking.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Use the set &apos;terms&apos;</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Use twice the critical gain</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>VIP</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>VIP of the inputs</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Value</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Values in their units</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Variables as formulas over the names of `model`.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Washout feedback</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Waste-to-energy plant</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Way to the nearest</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Weights</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What counts as a distance of 1 in each.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What is drawn, one panel each, at most 12.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What is recorded of each run.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What is to be predicted. Rows without it are no samples.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What it predicts.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What must be known.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What must be measured, and be known without its own meter too.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What some outputs should be, as formulas in the parameter. Spare handles move as little as they can.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What stands beside the diagram: phase, profile or map.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What stands between cells.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What tells good readings from bad; none takes all.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What the controller sees.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What the diagram shows: diagram, period or map.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What the meters on these variables are known to read too much; it is taken off.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What the model gives, as a campaign&apos;s runs do.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What the plant gave for the same inputs.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What the reduced model is judged by.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>What was measured, each in the column of its name.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>When the data&apos;s step was made.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Where a meter can be added, besides what has a cost.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Where an arrow from the text points.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Where it stands apart from the date, or none.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Where the legend stands. The best place is a corner that is free, or else above; common is one legend for the figure.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Where the measurement should be.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Where the text is centred, in the units of the axes.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Whether a late reading stands in the row of its sampling or of its arrival.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Which model the settings are for.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Which of its figures.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Which panel of that figure, by the name of its y axis.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Which reading of joined data belongs to a time.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Which samples of each repetition are used.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Which states the measurements show, and which sensor would show most.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>While the global test fails, set the meter with the largest z aside and solve again.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Wide has one column a tag; long has one reading a row.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Width</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Width (mm)</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>With a model, rank the proposed sets of auxiliary variables and those in `sets`.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Without data: run against a simulated plant up to this time.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Without it the feedback is static, and y is the measurement less the setpoint.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Without it there is only the arrow.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Written above the panel.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Written above the panels.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Written along the axis.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Written under the figure in a report.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>`Kl` in the closed loop.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>`Kn` in the closed loop.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>`Kq` in the closed loop.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a 400th of the run</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a length of time, such as &quot;10 min&quot; or 0.5</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a list of names of columns</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a list of names of data</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a list of names of meters</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a list of names of parameters</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a list of names of parameters and states</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a list of names of parameters, states and terms</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a list of names of states, vars and lets</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a list of numbers</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a list of texts</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a list of two names and a coefficient each, such as [[&quot;a&quot;, &quot;b&quot;, 0.2]]</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a number</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a profile if the model has a field</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a start one deviation off</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a table of columns, such as { k = &quot;feed&quot; }</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a table of expressions, such as { k = &quot;1 + t&quot; }</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a table of formulas, such as { x1 = &quot;k*x&quot; }</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a table of lists of numbers, such as { x = [1, 3, 2] }</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a table of lists, such as { b = [&quot;a&quot;] }</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a table of numbers, such as { k = 2 }</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a table of numbers, such as { x = 0.01 }</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a table of ranges, such as { k = [1, 2] }</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a table of texts, such as { ratio = &quot;a/b&quot; }</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a table or a window, by the columns</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a tenth of the leading mode&apos;s</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a whole number</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>above</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>absolute</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>action</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>activation</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>add links</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>after the delay</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>all</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>all 1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>all alike</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>all but a millionth of the energy</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>all inputs</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>all numbers but the time</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>all other numbers</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>all other numbers but the time</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>all outputs in both</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>all parameters but inputs</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>all rows</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>all states</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>all states and lets</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>all stay</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>all terms</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>all that have one</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>all, if none is to be redundant</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>alpha</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>amid the unstable part</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>an output, or the end of a field</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>another for each start</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>any var or state</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>arrival</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>as in `handle`, or at the start</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>as phase_y</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>as proposed</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>as the model needs</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>at</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>at once</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>at the Hopf point, or the steady value</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>atol</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>automatic</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>autoscale</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>auxiliary</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>average</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>balances</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>band</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>bar</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>batch</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>bdf</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>best</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>beta</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>between</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>biases</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>black</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>blue</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>bottom_left</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>bottom_right</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>bounds</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>by</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>by name</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>by the limits</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>by the preset</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>by the rule</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>by the size of the change</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>candidates</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>check_grid</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>colour by</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>columns</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>comma</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>common</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>compare</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>compensate</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>components</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>confidence</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>constraints</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>correlations</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>cost</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>costs</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>cubic gain</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>cycles</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>d</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>damping</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>dash_dot</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>dashed</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>data</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>data set</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>dates, t or time</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>day_first</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>decorrelate</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>delays</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>design</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>design at</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>diagram_y</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>diagrams in</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>direct</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>disturbance</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>dotted</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>doublings</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>draw</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>draw order</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>dynamic</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>each state&apos;s doubt, squared</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>effort weight</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>eigenvalue</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>eigenvalues above 1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>ekf</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>eliminate</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>end values only</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>epochs</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>estimate</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>every</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>every step</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>exact</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>exclude rows</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>exclude times</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>exclude where</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>explain</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>feedback on</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>filter</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>fisher</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>fit</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>flow gain</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>folds</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>for up to 8 states</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>forcing</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>formulas</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>free</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>from</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>from each state&apos;s doubt</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>from the data</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>from the residuals</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>gain range</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>geometric</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>given</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>green</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>grey_print</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>grid</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>h</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>half</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>handle</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>hidden</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>hide</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>high_gain</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>history</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>hold</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>horizon</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>huber</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>input</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>input weight</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>inputs</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>interleave</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>its own x</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>its steady value</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>join</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>kalman</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>kc</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>kc/20 to 4 kc</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>keep</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>lab</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>lab delay (rows)</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>lags (rows)</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>latin</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>law</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>layer</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>least_squares</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>limits</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>limits from</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>lin_sontag</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>linear</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>linear gain</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>log</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>long</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>look ahead</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>lqr</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>luenberger</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>manipulated</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>map range</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>map_parameter</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>margin</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>margin in</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>match</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>max action</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>max step</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>mcs</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>mean</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>measured</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>measurements</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>median</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>meter noise</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>method</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>min</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>min dwell</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>model&apos;s data</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>modes</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>monitor</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>month_first</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>most missing</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>move penalty</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>moves</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>nearest</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>network</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>nmpc</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>no arrow</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>no diagrams</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>no meters yet</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>no parameter</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>no replay</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>noise factor</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>noise screen</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>noise seed</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>none</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>normal</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>normalisation</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>not an input</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>nothing</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>nowhere</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>objective</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>observable</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>on line</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>once it has settled</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of automatic, bdf and rosenbrock</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of automatic, relative and absolute</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of best, top_left, top_right, bottom_left, bottom_right, above, common and none</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of blue, vermilion, green, purple, orange, sky and black</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of comma, semicolon, tab, space and bar</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of day_first, month_first and year_first</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of direct and reverse</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of dynamic, static and nmpc</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of eigenvalue and q2</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of hold and linear</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of kalman, luenberger, ekf, ukf, high_gain, sliding_mode and geometric</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of least_squares, huber and welsch</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of linear and fisher</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of linear and log</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of lqr and lin_sontag</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of lqr and mcs</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of mean, median, previous, nearest and linear</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of median and mean</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of none, network and regression</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of none, network, regression and given</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of normal, uniform, latin, grid and sweep</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of point and comma</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of previous, nearest, linear and exact</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of s, min, h and d</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of sampling and arrival</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of solid, dashed, dotted, dash_dot, short_dashes and points</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of table, window and history</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of tangent and fit</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of tanh, sigmoid and linear</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of terms and balances</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of two_columns, one_column, slide and grey_print</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one of wide and long</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one run</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>one_column</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>orange</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>order</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>outliers</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>output</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>outputs</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>parameter</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>parameters</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>parents</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>percent</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>periods</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>phase_x</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>phase_y</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>plant</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>plant noise</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>plant&apos;s data</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>plot across</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>plot up</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>point</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>point limits</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>point weights</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>points</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>poles</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>portrait</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>previous</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>priors</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>process noise</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>profile</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>profiles</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>propose</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>purple</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>q2</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>quadratic gain</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>ramp time</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>range</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>ranges</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>rank sets</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>rate</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>readings</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>redrawn every</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>redundant</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>refit the best</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>regression</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>regularisation</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>relative</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>remove links</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>rename</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>repetition</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>repetitions</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>replay with</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>reported</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>required</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>resample</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>resample every</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>resamples</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>residuals</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>response</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>responses, y</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>reverse</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>rosenbrock</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>row</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>rows</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>rows from 1, such as &quot;5, 17-20&quot;</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>rows have times</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>rows stay</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>rtol</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>rule</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>s</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sample time</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>samples</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sampling</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>saturate</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>scales</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>seed</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>segments</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>semicolon</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sensor variance</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sensor.activation</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sensor.columns</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sensor.high</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sensor.lab_delay</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sensor.lags</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sensor.linear</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sensor.low</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sensor.spacing</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sensor.target</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sensor.trained_on</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sensor.unit</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sensor.weights</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>set</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>set aside</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>setpoint</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>setpoint step</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sets</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>shape</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>short_dashes</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>show</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sigma</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sigmas</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sigmoid</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>signals</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sky</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>slide</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sliding_mode</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>slow</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>slowly</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>solid</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>solver</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>space</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>speed</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>spread</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>stamped</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>start variance</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>starts</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>state weight</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>static</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>steady gain</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>step</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>step time</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>subset by</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>subset range</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>subset size</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>subsets</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>sweep</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>tab</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>table</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>tags</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>tangent</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>tanh</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>target</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>targets</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>td</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>ten times the plant&apos;s</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>terms</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>test from row</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>text in quotes</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>that of 5 % of the reading&apos;s doubt</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the analysis&apos;s</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the analysis&apos;s name, in an overlay</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the column of its name</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the data&apos;s own</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the dead time</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the first</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the first fields</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the first slider, by a tenth</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the first state</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the first states</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the first that suits</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the first three</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the first with a range</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the gain only</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the handles&apos; weights</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the last</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the last column</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the last fifth of the samples</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the measurement</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the model&apos;s</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the model&apos;s, made faster</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the most likely, or 1 if the noise is given</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the name of a column</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the name of a parameter</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the name of a state, var or let</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the name of data</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the names of two different parameters</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the next with a range</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the operating point</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the scatter of the readings</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the second state</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the seed</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the slider&apos;s range</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the sliders&apos; ranges</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the start only</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the weights</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>the whole run</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>their ranges</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>theory</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>those with an alarm</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>three time constants</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>ti</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>time</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>time_unit</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>times</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>to</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>to be picked</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>to fit</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>to suit each state</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>to suit the loop</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>to suit the model</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>to tell them apart</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>top_left</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>top_right</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>true or false</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>truth</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>tune by</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>twice its spacing</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>two numbers, [low, high]</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>two ranges, [[low, high], [low, high]]</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>two_columns</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>ukf</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>uniform</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>until</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>until it settles</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>up to half the horizon</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>validation</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>variables, x</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>vermilion</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>view</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>weights</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>welsch</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>what predicts the readings best</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>wide</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>window</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>within</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>x</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>x from</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>x label</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>x scale</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>x to</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>y</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>y from</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>y label</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>y scale</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>y to</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>year_first</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>QObject</name>
    <message>
        <source>The method, its results and its limits</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Options</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Retort manual</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Back</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The page before (Alt+Left)</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Contents</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>All pages of the manual</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Find in this page</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Save</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Open</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>1 row</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>%L1 rows</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Writing %1…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The file was not saved.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Import a file…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Choose…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>%1 columns…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>%1 names…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>%1 (detected)</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add a column…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add a meter</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add a column</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add an input</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Let a column give a parameter, or a state&apos;s start</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Import data</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Data (*.csv *.tsv *.txt *.dat *.prn *.xlsx *.xlsm);;All files (*)</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Nothing was changed.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>fresh</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>running</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>failed</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>stale</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Compiling</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>CSV files</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Excel workbooks</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>%1 files</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Remove</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::ActivityStrip</name>
    <message>
        <source>Problems</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>No problems.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Cancel</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Stop, and keep what has been computed</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::AnalysisPanel</name>
    <message>
        <source>Orbit</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Run again</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Run the analysis to its end</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>of</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Change model</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Compiling</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>%1 files</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Profile</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Click on the plot to see what is there.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The analysis cannot run: </source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Computing…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Exclude and refit (%1)</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Table: %1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Change %1</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::DataPanel</name>
    <message>
        <source>From the analysis %1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>From the data %1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Pasted text</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Exclude</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Keep the selected rows out of every analysis (Delete)</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Include</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Let the selected rows count again</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Load again</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Table</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Statistics</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>How it was read</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Exclude rows</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Include rows</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Import settings…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Resample or join</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Make new data from this, on other times or with other data&apos;s columns</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Work on this data</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Plots</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The data cannot be used: </source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Loading…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Drag across a trend, or select in the table, to pick rows. A click on a column&apos;s name draws it, and with Ctrl adds it.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Selected: %1.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Selected: %1, from %2 to %3.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Change %1</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::DeskDiagram</name>
    <message>
        <source>The diagram in one parameter, the periods of its cycles, or the map in two parameters</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Diagram</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Period</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Map</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>vs</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Move cursor</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A map needs two params.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Declare a param to see how the steady states depend on it.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Computing…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>No cycle was found.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Tick “Follow cycles” to see their periods.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Go to point</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>diagram: </source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::DeskPanel</name>
    <message>
        <source>Typing</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Trajectory</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Phase</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>vs</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Clear</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Remove the earlier trajectories</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Steady states</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The phase portrait, a profile at one time, or its map in space and time</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Profile</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Map</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Load steady state</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Compiling</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Balances</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>From the model alone</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>cycle</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Change %1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>%1 is not a state, so a click cannot set it.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Start trajectory</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::Document</name>
    <message>
        <source>Untitled</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::DocumentFiles</name>
    <message>
        <source>Retort projects in one file, with their data</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Save the changes to %1?</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Retort projects</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The project was not saved.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Give it a name that ends in .retort; its models are saved beside it.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Another program has changed %1. Replace its changes?</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Saving…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The project was not saved. Your edits are still here.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The file was not saved.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Give it a name that ends in .%1.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>PDF reports</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>HTML reports</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Give it a name that ends in .pdf or .html.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The report was written, and says that some of the project failed.</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::ExportDialog</name>
    <message>
        <source>Export figure</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Save…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Format</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Width</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Height</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::FigureOutline</name>
    <message>
        <source>Parts of the figure</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Whole figure</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Panel %1 %2</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Arrow</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::FigurePanel</name>
    <message>
        <source>Move note</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Reorder</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add panel</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A new panel, from an analysis</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Overlay</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Draw another analysis in the chosen panel</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Note</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Write in the chosen panel</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Arrow</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Point at something in the chosen panel</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Move the chosen part forward</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Move the chosen part back</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Remove</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Remove the chosen part (Delete)</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Remove from figure</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Copy</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Copy the picture</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Drawing…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Export…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Save as PDF, SVG or PNG</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>In any text, write %1; %2 starts a new line.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Computing…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>%1 × %2 mm, with text of %3 points</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Change %1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>note</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add note</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>PDF files</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>SVG files</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>PNG files</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The file was not saved.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Give it a name that ends in .pdf, .svg or .png.</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::FormulaDialog</name>
    <message>
        <source>Derived column</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>such as log(a/b), or if(a &gt; 0, a, 0)</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>a column</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Name</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Formula</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Insert</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A row that lacks a reading which the formula needs gets none.</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::GuidePanel</name>
    <message>
        <source>Edit</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Write the guide, in Markdown</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Guide</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Notes</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Markdown. A link such as %1 opens an item and sets its values.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Title</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Author</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Summary</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Your notes and answers, in Markdown. They open the report.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>This project has no guide yet. Edit writes one.</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::ImportDialog</name>
    <message>
        <source>Import</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Another file…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>As it is read</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>As it stands in the file</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Import %1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Reading</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Reading…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Row %1 cannot be read: </source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The file cannot be read: </source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Check: %1.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Please choose:</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::LegendList</name>
    <message>
        <source>Entries of the legend</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Untick what is not to be drawn. Double-click an entry to rename it.</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::LinkedPages</name>
    <message>
        <source>Exclude and refit</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Fit the model again without the selected rows (Delete)</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Plots</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Findings</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Click or drag in a plot to ask about other rows.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Contributions</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The contributions of the selection were not computed; those shown are older.</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::MainWindow</name>
    <message>
        <source>No copy for recovery could be kept: %1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;File</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;New model</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Open…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Open &amp;recent</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Import data…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Save</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Save &amp;as…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Export as one &amp;file…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Export report…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Close project</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Quit</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Edit</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Paste as data…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;View</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Follow the desktop</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Light</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Dark</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>L&amp;anguage</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The language changes when Retort is next started.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Help</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Help on what is shown</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Tutorial</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Model &amp;language</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Manual</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;About Retort</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>About Retort</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Retort %1, a workbench for process models.

Built with Qt, Eigen, SUNDIALS and QCustomPlot, whose GNU General Public License applies to this program.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Discard this unsaved work for good?</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Projects and models (*.retort *.retortz *.model *.ode);;All files (*)</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Nothing was imported.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Copy some cells or lines of text first.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Pasted text has a limit of %1 MB; save it as a file and import that.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Opening…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The file could not be opened.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The work could not be recovered.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Rese&amp;t the example</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Rever&amp;t to the saved file</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Undo: %1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Undo</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Redo: %1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Redo</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Reset</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::ModelEditor</name>
    <message>
        <source>Model text</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::NamesButton</name>
    <message>
        <source>What is drawn</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::NumberEdit</name>
    <message>
        <source>Enter a number, such as 2.5 or 1e-3</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::OptionsForm</name>
    <message>
        <source> Write them as a, b, 0.2; c, d, 0.4.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source> Put ; between them.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>More options</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Show the options that are rarely needed</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Enter %1</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::PlotCard</name>
    <message>
        <source>Pin</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Keep these curves for comparison</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Unpin</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Remove the pinned curves</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Fit</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Show everything again (Home)</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Export</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Export, copy and scales</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Export as PDF, SVG or PNG…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Copy picture</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Save numbers as CSV…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Compose a report figure from this</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Logarithmic x axis</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Logarithmic y axis</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Mend the errors to see this plot</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Stale: mend the errors to redraw</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>pin %1</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::ProjectMenu</name>
    <message>
        <source>&amp;Project</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add &amp;model</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Import data…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add &amp;figure</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Rename…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Duplicate</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Remo&amp;ve</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Run &amp;all analyses</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Cancel running jobs</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add %1</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::ProjectTree</name>
    <message>
        <source>Project</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Models</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Data</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Analyses</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Figures</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::SelectionBar</name>
    <message>
        <source>Clear</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Select nothing (Esc in a plot)</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::SheetView</name>
    <message>
        <source>The figure as it is exported</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add a panel to begin.</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::SignalDialog</name>
    <message>
        <source>Signal for %1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Step</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Pulse</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Ramp</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Sine</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Random steps</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Expression in t</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Shape</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>It may use t, constants and parameters. Here %1 stands for its slider&apos;s value.</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::StartPage</name>
    <message>
        <source>New model</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Import data…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Open…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Write a process model once, as equations. Simulate it live and map its bifurcations. Drop plant data here to explore and monitor it.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Recent files</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Examples</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>None yet.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Recover</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Discard</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Retort ended with unsaved work: %1</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::SteadyList</name>
    <message>
        <source>Steady states</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>and %1 more</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>None inside the states&apos; ranges.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>None found.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Click to start the trajectory here</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::TablePage</name>
    <message>
        <source>Only selected rows</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Copy</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Export…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Save the whole table, with all digits, as CSV or .xlsx</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Use as data</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add this table to the project&apos;s data; it follows the analysis</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Nothing was copied.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The limit is %L1 cells; export the table instead.</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::TickDialog</name>
    <message>
        <source>Choose</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Find a name</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>All</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Tick all that are listed</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>None</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Untick all that are listed</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>%1 of %2 ticked</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>; at most %1 are allowed</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::ValueList</name>
    <message>
        <source>Find a name</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Find further ones by name, above.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Parameters</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Initial values</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Constants</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Reset</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Go back to the values in the model&apos;s text</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Reset, or follow a signal</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>from the column %1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Follow a signal…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Remove the signal</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Reset to the value in the text</source>
        <translation type="unfinished"></translation>
    </message>
</context>
<context>
    <name>retort::Workspace</name>
    <message>
        <source>This project is empty. Add a model or data from the Project menu.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add or change</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add, rename or remove models, data, analyses and figures</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>&amp;Guide and notes</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add model</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Duplicate</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Remove %1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Writing</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Nothing was changed.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>A design writes its closed loop anew. Open that loop on the desk, and work on the copy.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Apply to model</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Add %1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Change import settings</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Following the link…</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Follow the guide to %1</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>This link of the guide does not work, and nothing was changed.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Rename</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>New name</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>The name was not changed.</source>
        <translation type="unfinished"></translation>
    </message>
    <message>
        <source>Rename to</source>
        <translation type="unfinished"></translation>
    </message>
</context>
</TS>
