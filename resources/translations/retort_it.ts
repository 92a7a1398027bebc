<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="it" sourcelanguage="en">
<context>
    <name>Core</name>
    <message>
        <source>&apos;repetition&apos;, if any</source>
        <translation>&apos;repetition&apos;, se c&apos;è</translation>
    </message>
    <message>
        <source>0</source>
        <translation>0</translation>
    </message>
    <message>
        <source>1</source>
        <translation>1</translation>
    </message>
    <message>
        <source>100; grid 5, sweep 21</source>
        <translation>100; griglia 5, scansione 21</translation>
    </message>
    <message>
        <source>2</source>
        <translation>2</translation>
    </message>
    <message>
        <source>2 % inside the limits</source>
        <translation>2 % entro i limiti</translation>
    </message>
    <message>
        <source>2 % of its greatest distance</source>
        <translation>2 % della distanza massima</translation>
    </message>
    <message>
        <source>2, or as many as needed</source>
        <translation>2, o quante ne servono</translation>
    </message>
    <message>
        <source>6, or as the steps need</source>
        <translation>6, o secondo i passi</translation>
    </message>
    <message>
        <source>A 5-3-1 network predicts the penetration of vacuum residue between laboratory samples. The data are simulated.</source>
        <translation>Una rete 5-3-1 predice la penetrazione del residuo da vuoto tra un campione di laboratorio e l&apos;altro. I dati sono simulati.</translation>
    </message>
    <message>
        <source>A column or a row with a greater share of its cells missing is left out.</source>
        <translation>Una colonna o una riga con una quota maggiore di celle mancanti viene esclusa.</translation>
    </message>
    <message>
        <source>A formula in the model&apos;s names.</source>
        <translation>Una formula nei nomi del modello.</translation>
    </message>
    <message>
        <source>A logarithmic axis leaves out what is not positive.</source>
        <translation>Un asse logaritmico omette ciò che non è positivo.</translation>
    </message>
    <message>
        <source>A measured response, in place of the model&apos;s.</source>
        <translation>Una risposta misurata, al posto di quella del modello.</translation>
    </message>
    <message>
        <source>A model misses 100 simulated batches. Three methods look for the faulty parameter, and do not always agree.</source>
        <translation>Un modello non riproduce 100 batch simulati. Tre metodi cercano il parametro errato, e non sempre concordano.</translation>
    </message>
    <message>
        <source>A new text for each of some entries of that legend; an empty one drops the entry.</source>
        <translation>Un nuovo testo per alcune voci di quella legenda; un testo vuoto elimina la voce.</translation>
    </message>
    <message>
        <source>A step test gives Cohen-Coon settings. When the feed doubles, P leaves an offset and PI does not.</source>
        <translation>Una prova a gradino dà la taratura di Cohen-Coon. Se l&apos;alimentazione raddoppia, il P lascia un offset e il PI no.</translation>
    </message>
    <message>
        <source>A table has one row a meter. A window sums up the rows of a time series, and a history takes each on its own.</source>
        <translation>Una tabella ha una riga per misuratore. Una finestra riassume le righe di una serie temporale, uno storico le tratta una per una.</translation>
    </message>
    <message>
        <source>A table with the columns name, value and one of sigma, percent and half_width; or a time series with one column a meter.</source>
        <translation>Una tabella con le colonne name, value e una tra sigma, percent e half_width; oppure una serie temporale con una colonna per misuratore.</translation>
    </message>
    <message>
        <source>A trained soft sensor, applied to data. `soft_sensor` writes it.</source>
        <translation>Un sensore virtuale addestrato, applicato ai dati. Lo scrive `soft_sensor`.</translation>
    </message>
    <message>
        <source>A window gives each meter&apos;s median and MAD, or its mean and sd.</source>
        <translation>Una finestra dà mediana e MAD di ogni misuratore, oppure media e dev. std.</translation>
    </message>
    <message>
        <source>A → B → C reactor</source>
        <translation>Reattore A → B → C</translation>
    </message>
    <message>
        <source>Across and up the map.</source>
        <translation>In ascissa e in ordinata nella mappa.</translation>
    </message>
    <message>
        <source>Across the diagram.</source>
        <translation>In ascissa nel diagramma.</translation>
    </message>
    <message>
        <source>Across the diagrams.</source>
        <translation>In ascissa nei diagrammi.</translation>
    </message>
    <message>
        <source>Across the phase portrait.</source>
        <translation>In ascissa nel ritratto di fase.</translation>
    </message>
    <message>
        <source>Add an estimator</source>
        <translation>Aggiungi stimatore</translation>
    </message>
    <message>
        <source>Add feedback</source>
        <translation>Aggiungi retroazione</translation>
    </message>
    <message>
        <source>Adds as an input the last measured target that is at least this old.</source>
        <translation>Aggiunge come ingresso l&apos;ultimo target misurato che abbia almeno questa età.</translation>
    </message>
    <message>
        <source>Adjustments: F1, F6</source>
        <translation>Correzioni: F1, F6</translation>
    </message>
    <message>
        <source>Adjustments: F4, F5, F2, F3</source>
        <translation>Correzioni: F4, F5, F2, F3</translation>
    </message>
    <message>
        <source>Adjusts measurements as little as it takes to meet the model&apos;s balances, estimates what is not measured, and tests for faulty meters.</source>
        <translation>Corregge le misure il minimo necessario a soddisfare i bilanci del modello, stima ciò che non è misurato e cerca i misuratori guasti.</translation>
    </message>
    <message>
        <source>After</source>
        <translation>Dopo</translation>
    </message>
    <message>
        <source>Against</source>
        <translation>Rispetto a</translation>
    </message>
    <message>
        <source>Against F</source>
        <translation>Rispetto a F</translation>
    </message>
    <message>
        <source>Against Pw</source>
        <translation>Rispetto a Pw</translation>
    </message>
    <message>
        <source>Against S_0</source>
        <translation>Rispetto a S_0</translation>
    </message>
    <message>
        <source>Against fg</source>
        <translation>Rispetto a fg</translation>
    </message>
    <message>
        <source>All rows</source>
        <translation>Tutte le righe</translation>
    </message>
    <message>
        <source>Along the trajectory</source>
        <translation>Lungo la traiettoria</translation>
    </message>
    <message>
        <source>Also look along the trajectory up to this time.</source>
        <translation>Esamina anche la traiettoria fino a questo tempo.</translation>
    </message>
    <message>
        <source>Also missing</source>
        <translation>Altri mancanti</translation>
    </message>
    <message>
        <source>Ammonia converter</source>
        <translation>Reattore per ammoniaca</translation>
    </message>
    <message>
        <source>Amplitude</source>
        <translation>Ampiezza</translation>
    </message>
    <message>
        <source>An end may be inf or -inf.</source>
        <translation>Un estremo può essere inf o -inf.</translation>
    </message>
    <message>
        <source>Analysis</source>
        <translation>Analisi</translation>
    </message>
    <message>
        <source>Another gives other random numbers.</source>
        <translation>Un altro dà altri numeri casuali.</translation>
    </message>
    <message>
        <source>Another gives the same samples other noise.</source>
        <translation>Un altro dà un rumore diverso agli stessi campioni.</translation>
    </message>
    <message>
        <source>Another panel of that figure, whose values then run across, as in a phase portrait.</source>
        <translation>Un altro pannello di quella figura, i cui valori vanno in ascissa, come in un ritratto di fase.</translation>
    </message>
    <message>
        <source>Apply to model</source>
        <translation>Applica al modello</translation>
    </message>
    <message>
        <source>Arrow x</source>
        <translation>Freccia x</translation>
    </message>
    <message>
        <source>Arrow y</source>
        <translation>Freccia y</translation>
    </message>
    <message>
        <source>At redundancy 1 a fault is seen, but only priors locate it. The readings are simulated.</source>
        <translation>Con ridondanza 1 un guasto si vede, ma solo le informazioni a priori lo localizzano. Le letture sono simulate.</translation>
    </message>
    <message>
        <source>Automatic is relative for an output that keeps one sign, and absolute for others.</source>
        <translation>Automatico è relativo per un&apos;uscita che non cambia segno, assoluto per le altre.</translation>
    </message>
    <message>
        <source>Automatic takes Rosenbrock for a small model, and BDF otherwise or if that fails.</source>
        <translation>Automatico usa Rosenbrock per un modello piccolo, e BDF negli altri casi o se il primo fallisce.</translation>
    </message>
    <message>
        <source>Auxiliary variables from the equations: each additive term, or each equation&apos;s gains and its losses.</source>
        <translation>Variabili ausiliarie dalle equazioni: ogni termine additivo, oppure gli apporti e le perdite di ogni equazione.</translation>
    </message>
    <message>
        <source>Base</source>
        <translation>Base</translation>
    </message>
    <message>
        <source>Before</source>
        <translation>Prima</translation>
    </message>
    <message>
        <source>Before and after decorrelation</source>
        <translation>Prima e dopo la decorrelazione</translation>
    </message>
    <message>
        <source>Before the test rows, leave out samples that lie so many robust standard deviations from the median or from a linear fit.</source>
        <translation>Prima delle righe di test, esclude i campioni che distano tante deviazioni standard robuste dalla mediana o da un adattamento lineare.</translation>
    </message>
    <message>
        <source>Beside the baselines</source>
        <translation>Confronto con i riferimenti</translation>
    </message>
    <message>
        <source>Beside the model alone</source>
        <translation>Confronto col solo modello</translation>
    </message>
    <message>
        <source>Best sensor to add</source>
        <translation>Miglior sensore in più</translation>
    </message>
    <message>
        <source>Between readings an input keeps the last, or runs straight to the next.</source>
        <translation>Tra due letture un ingresso mantiene l&apos;ultima, oppure va in linea retta alla successiva.</translation>
    </message>
    <message>
        <source>Bifurcation diagram</source>
        <translation>Diagramma di biforcazione</translation>
    </message>
    <message>
        <source>Bitumen soft sensor</source>
        <translation>Sensore virtuale per bitume</translation>
    </message>
    <message>
        <source>Bounds of vars, states and free parameters; an end may be inf.</source>
        <translation>Limiti di var, stati e parametri liberi; un estremo può essere inf.</translation>
    </message>
    <message>
        <source>Campaign</source>
        <translation>Campagna</translation>
    </message>
    <message>
        <source>Caption</source>
        <translation>Didascalia</translation>
    </message>
    <message>
        <source>Catalytic bed</source>
        <translation>Letto catalitico</translation>
    </message>
    <message>
        <source>Causal network</source>
        <translation>Rete causale</translation>
    </message>
    <message>
        <source>Check the grid</source>
        <translation>Verifica la griglia</translation>
    </message>
    <message>
        <source>Classical and robust statistics of each column of numbers, with trends and histograms.</source>
        <translation>Statistiche classiche e robuste di ogni colonna numerica, con andamenti e istogrammi.</translation>
    </message>
    <message>
        <source>Closes a loop with a P, PI or PID controller, tries it, and maps its stability in the gain.</source>
        <translation>Chiude un anello con un controllore P, PI o PID, lo prova e ne mappa la stabilità al variare del guadagno.</translation>
    </message>
    <message>
        <source>Coefficients for outlet_conc</source>
        <translation>Coefficienti per outlet_conc</translation>
    </message>
    <message>
        <source>Colour</source>
        <translation>Colore</translation>
    </message>
    <message>
        <source>Columns</source>
        <translation>Colonne</translation>
    </message>
    <message>
        <source>Columns to keep as text.</source>
        <translation>Colonne da tenere come testo.</translation>
    </message>
    <message>
        <source>Columns to read as numbers, whatever else they hold.</source>
        <translation>Colonne da leggere come numeri, qualunque altra cosa contengano.</translation>
    </message>
    <message>
        <source>Columns with true values, by which to judge the estimates. They are not used otherwise.</source>
        <translation>Colonne con i valori veri, con cui giudicare le stime. Non hanno altro uso.</translation>
    </message>
    <message>
        <source>Compare all methods</source>
        <translation>Confronta tutti i metodi</translation>
    </message>
    <message>
        <source>Compare the diagrams</source>
        <translation>Confronta i diagrammi</translation>
    </message>
    <message>
        <source>Concentration from temperature</source>
        <translation>Concentrazione dalla temperatura</translation>
    </message>
    <message>
        <source>Conditions such as &quot;Q*T &lt;= 400&quot;.</source>
        <translation>Condizioni come &quot;Q*T &lt;= 400&quot;.</translation>
    </message>
    <message>
        <source>Contributions</source>
        <translation>Contributi</translation>
    </message>
    <message>
        <source>Control</source>
        <translation>Controllo</translation>
    </message>
    <message>
        <source>Convection loop: washout</source>
        <translation>Anello convettivo: washout</translation>
    </message>
    <message>
        <source>Correlations</source>
        <translation>Correlazioni</translation>
    </message>
    <message>
        <source>Cost</source>
        <translation>Costo</translation>
    </message>
    <message>
        <source>Data and model</source>
        <translation>Dati e modello</translation>
    </message>
    <message>
        <source>Dates</source>
        <translation>Date</translation>
    </message>
    <message>
        <source>Deal the rows to the folds in turn, and not in runs. This flatters a model of a time series.</source>
        <translation>Assegna le righe ai gruppi a turno, non a blocchi. Così un modello di una serie temporale sembra migliore di quanto sia.</translation>
    </message>
    <message>
        <source>Decimal mark</source>
        <translation>Segno decimale</translation>
    </message>
    <message>
        <source>Default</source>
        <translation>Predefinito</translation>
    </message>
    <message>
        <source>Descriptions in row</source>
        <translation>Riga descrizioni</translation>
    </message>
    <message>
        <source>Diagnosis</source>
        <translation>Diagnosi</translation>
    </message>
    <message>
        <source>Diagnosis matrix</source>
        <translation>Matrice di diagnosi</translation>
    </message>
    <message>
        <source>Diagram</source>
        <translation>Diagramma</translation>
    </message>
    <message>
        <source>Diagram in the gain</source>
        <translation>Diagramma nel guadagno</translation>
    </message>
    <message>
        <source>Diagram range</source>
        <translation>Campo diagramma</translation>
    </message>
    <message>
        <source>Distance to a Hopf point</source>
        <translation>Distanza da un punto di Hopf</translation>
    </message>
    <message>
        <source>Divide each centred column by its standard deviation.</source>
        <translation>Divide ogni colonna centrata per la sua deviazione standard.</translation>
    </message>
    <message>
        <source>Do the work again on finer grids, and report what changes.</source>
        <translation>Ripete il calcolo su griglie più fitte e riporta ciò che cambia.</translation>
    </message>
    <message>
        <source>Doubt left in each state</source>
        <translation>Incertezza residua degli stati</translation>
    </message>
    <message>
        <source>Draw repetitions from the samples, as is done anyway where a table has too few.</source>
        <translation>Estrae le ripetizioni dai campioni, come avviene comunque se una tabella ne ha troppo poche.</translation>
    </message>
    <message>
        <source>Dynamics</source>
        <translation>Dinamica</translation>
    </message>
    <message>
        <source>Each input is taken so many rows ago.</source>
        <translation>Ogni ingresso è preso questo numero di righe prima.</translation>
    </message>
    <message>
        <source>Each row is then a run that was measured at this time.</source>
        <translation>Ogni riga è allora una prova misurata a questo tempo.</translation>
    </message>
    <message>
        <source>Each variable is replaced by its residual on its parents: those of a causal network, of a regression on all others, or as given.</source>
        <translation>Ogni variabile è sostituita dal suo residuo rispetto ai genitori: quelli di una rete causale, di una regressione su tutte le altre, o quelli assegnati.</translation>
    </message>
    <message>
        <source>Eigenvalues</source>
        <translation>Autovalori</translation>
    </message>
    <message>
        <source>Encoding</source>
        <translation>Codifica</translation>
    </message>
    <message>
        <source>End</source>
        <translation>Fine</translation>
    </message>
    <message>
        <source>Energy</source>
        <translation>Energia</translation>
    </message>
    <message>
        <source>Errors</source>
        <translation>Errori</translation>
    </message>
    <message>
        <source>Errors side by side</source>
        <translation>Errori a confronto</translation>
    </message>
    <message>
        <source>Estimates</source>
        <translation>Stime</translation>
    </message>
    <message>
        <source>Estimates states and parameters from measurements, on logged data or against a simulated plant.</source>
        <translation>Stima stati e parametri dalle misure, su dati registrati o su un impianto simulato.</translation>
    </message>
    <message>
        <source>Estimation</source>
        <translation>Stima</translation>
    </message>
    <message>
        <source>Estimator</source>
        <translation>Stimatore</translation>
    </message>
    <message>
        <source>Exchanger with a bypass</source>
        <translation>Scambiatore con bypass</translation>
    </message>
    <message>
        <source>Export as C…</source>
        <translation>Esporta in C…</translation>
    </message>
    <message>
        <source>Export as model text…</source>
        <translation>Esporta come modello…</translation>
    </message>
    <message>
        <source>Faint lines at the ticks.</source>
        <translation>Linee tenui in corrispondenza delle tacche.</translation>
    </message>
    <message>
        <source>Feedback</source>
        <translation>Retroazione</translation>
    </message>
    <message>
        <source>Find all faulty meters</source>
        <translation>Trova i misuratori guasti</translation>
    </message>
    <message>
        <source>Find two biased meters among 28, and place new ones. The readings are simulated.</source>
        <translation>Trova due misuratori con errore sistematico tra 28, e posizionane di nuovi. Le letture sono simulate.</translation>
    </message>
    <message>
        <source>Finds all steady states inside the states&apos; ranges, with their eigenvalues and stability.</source>
        <translation>Trova tutti gli stati stazionari negli intervalli degli stati, con autovalori e stabilità.</translation>
    </message>
    <message>
        <source>Finds the fewest or cheapest further meters that make chosen variables observable or redundant.</source>
        <translation>Trova i misuratori aggiuntivi, in numero o a costo minimo, che rendono osservabili o ridondanti le variabili scelte.</translation>
    </message>
    <message>
        <source>Finds the fold, Hopf or branch point that is nearest to the operating point, in scaled parameters.</source>
        <translation>Trova il punto di fold, di Hopf o di diramazione più vicino al punto operativo, nei parametri scalati.</translation>
    </message>
    <message>
        <source>Finds the linear gain that puts a Hopf point at this value of the parameter.</source>
        <translation>Trova il guadagno lineare che pone un punto di Hopf a questo valore del parametro.</translation>
    </message>
    <message>
        <source>Finds the schedule of the handles that gives the diagram a wanted branch.</source>
        <translation>Trova il programma delle variabili manipolate che dà al diagramma un ramo voluto.</translation>
    </message>
    <message>
        <source>Finds, for each value of a parameter, the handles whose steady state costs least.</source>
        <translation>Trova, per ogni valore di un parametro, le variabili manipolate il cui stato stazionario costa meno.</translation>
    </message>
    <message>
        <source>First order plus dead time</source>
        <translation>Primo ordine con tempo morto</translation>
    </message>
    <message>
        <source>First row</source>
        <translation>Prima riga</translation>
    </message>
    <message>
        <source>Fit</source>
        <translation>Adattamento</translation>
    </message>
    <message>
        <source>Flowsheet</source>
        <translation>Flowsheet</translation>
    </message>
    <message>
        <source>Follow cycles</source>
        <translation>Segui i cicli</translation>
    </message>
    <message>
        <source>Follow periodic orbits too.</source>
        <translation>Segue anche le orbite periodiche.</translation>
    </message>
    <message>
        <source>Follows folds and Hopf points in two parameters, and names the regions between them by behaviour.</source>
        <translation>Segue i fold e i punti di Hopf in due parametri, e denomina le regioni tra essi secondo il comportamento.</translation>
    </message>
    <message>
        <source>Follows the steady states and cycles as one parameter varies, and locates the bifurcations.</source>
        <translation>Segue gli stati stazionari e i cicli al variare di un parametro, e localizza le biforcazioni.</translation>
    </message>
    <message>
        <source>For `given`, the parents of each variable.</source>
        <translation>Per `given`, i genitori di ogni variabile.</translation>
    </message>
    <message>
        <source>For `mcs`, the proportional adaptation.</source>
        <translation>Per `mcs`, l&apos;adattamento proporzionale.</translation>
    </message>
    <message>
        <source>For `mcs`, the rate of the integral adaptation.</source>
        <translation>Per `mcs`, la velocità dell&apos;adattamento integrale.</translation>
    </message>
    <message>
        <source>For `mcs`, the value of the parameter at which the reference loop is made.</source>
        <translation>Per `mcs`, il valore del parametro a cui si costruisce l&apos;anello di riferimento.</translation>
    </message>
    <message>
        <source>For each hidden neuron and then the output, its weights and its bias.</source>
        <translation>Per ogni neurone nascosto e poi per l&apos;uscita, i pesi e il bias.</translation>
    </message>
    <message>
        <source>For free parameters, the sigma with which their values are believed.</source>
        <translation>Per i parametri liberi, la sigma attribuita ai loro valori.</translation>
    </message>
    <message>
        <source>For trajectories, the column that tells the runs apart.</source>
        <translation>Per le traiettorie, la colonna che distingue le prove.</translation>
    </message>
    <message>
        <source>Four fields along a tube: a hot front that creeps, ignition and extinction, and a model of six modes.</source>
        <translation>Quattro campi lungo un tubo: un fronte caldo che migra, accensione e spegnimento, e un modello a sei modi.</translation>
    </message>
    <message>
        <source>From</source>
        <translation>Da</translation>
    </message>
    <message>
        <source>Further inputs, as formulas over the columns, such as a reflux ratio.</source>
        <translation>Altri ingressi, come formule sulle colonne, ad esempio un rapporto di riflusso.</translation>
    </message>
    <message>
        <source>Further readings with times of their own, such as a laboratory&apos;s.</source>
        <translation>Altre letture con tempi propri, ad esempio quelle di un laboratorio.</translation>
    </message>
    <message>
        <source>Further sets to rank, each a list of formulas.</source>
        <translation>Altri insiemi da classificare, ciascuno un elenco di formule.</translation>
    </message>
    <message>
        <source>Further texts or numbers that mean no reading, such as -200.</source>
        <translation>Altri testi o numeri che indicano una lettura mancante, come -200.</translation>
    </message>
    <message>
        <source>Gain against multiplier</source>
        <translation>Guadagno e moltiplicatore</translation>
    </message>
    <message>
        <source>Gain and disturbance</source>
        <translation>Guadagno e disturbo</translation>
    </message>
    <message>
        <source>Gain in time</source>
        <translation>Guadagno nel tempo</translation>
    </message>
    <message>
        <source>Gain-scheduled LQR, or minimal control synthesis, whose gains adapt.</source>
        <translation>LQR con gain scheduling, oppure minimal control synthesis, i cui guadagni si adattano.</translation>
    </message>
    <message>
        <source>Gains</source>
        <translation>Guadagni</translation>
    </message>
    <message>
        <source>Global test, row by row</source>
        <translation>Test globale, riga per riga</translation>
    </message>
    <message>
        <source>Good qualities</source>
        <translation>Qualità valide</translation>
    </message>
    <message>
        <source>Grey</source>
        <translation>Grigi</translation>
    </message>
    <message>
        <source>Greys and dashes in place of colours, at any preset.</source>
        <translation>Grigi e tratteggi al posto dei colori, con qualsiasi formato.</translation>
    </message>
    <message>
        <source>Grid</source>
        <translation>Griglia</translation>
    </message>
    <message>
        <source>Half the width of the boundary layer, as a share of the reading&apos;s doubt. A miss beyond it counts less and less.</source>
        <translation>Metà dello spessore dello strato limite, come quota dell&apos;incertezza della lettura. Uno scarto che lo supera conta sempre meno.</translation>
    </message>
    <message>
        <source>Handle</source>
        <translation>Manipolata</translation>
    </message>
    <message>
        <source>Handles on the ramp</source>
        <translation>Manipolate sulla rampa</translation>
    </message>
    <message>
        <source>Height (mm)</source>
        <translation>Altezza (mm)</translation>
    </message>
    <message>
        <source>High</source>
        <translation>Alto</translation>
    </message>
    <message>
        <source>Histogram of CL</source>
        <translation>Istogramma di CL</translation>
    </message>
    <message>
        <source>Histogram of P</source>
        <translation>Istogramma di P</translation>
    </message>
    <message>
        <source>Histogram of S</source>
        <translation>Istogramma di S</translation>
    </message>
    <message>
        <source>Histogram of V</source>
        <translation>Istogramma di V</translation>
    </message>
    <message>
        <source>Histogram of X</source>
        <translation>Istogramma di X</translation>
    </message>
    <message>
        <source>Hold</source>
        <translation>Durata</translation>
    </message>
    <message>
        <source>Hold the handles within the schedule&apos;s limits.</source>
        <translation>Mantiene le variabili manipolate entro i limiti del programma.</translation>
    </message>
    <message>
        <source>Holds the plant on a `schedule`, a `tailor` or `optimal_schedule` that it names in place of a model: q = q* - Lambda K (x - x*).</source>
        <translation>Mantiene l&apos;impianto su uno `schedule`, cioè un `tailor` o un `optimal_schedule` indicato al posto di un modello: q = q* - Lambda K (x - x*).</translation>
    </message>
    <message>
        <source>Hopf point at</source>
        <translation>Punto di Hopf a</translation>
    </message>
    <message>
        <source>How PCC decorrelates the variables.</source>
        <translation>Come la PCC decorrela le variabili.</translation>
    </message>
    <message>
        <source>How an error dies out</source>
        <translation>Come si estingue un errore</translation>
    </message>
    <message>
        <source>How far a law may move a handle from its point&apos;s value.</source>
        <translation>Di quanto una legge può scostare una variabile manipolata dal valore del suo punto.</translation>
    </message>
    <message>
        <source>How far a quantity may change from one point to the next.</source>
        <translation>Di quanto può cambiare una grandezza da un punto al successivo.</translation>
    </message>
    <message>
        <source>How far is a reactor from oscillating? A margin to the Hopf point keeps its optimal schedule stable.</source>
        <translation>Quanto manca a un reattore per oscillare? Un margine dal punto di Hopf mantiene stabile il suo programma ottimo.</translation>
    </message>
    <message>
        <source>How far predictive control predicts; at least one sample a move.</source>
        <translation>Fin dove predice il controllo predittivo; almeno un campione per mossa.</translation>
    </message>
    <message>
        <source>How far the input moves.</source>
        <translation>Di quanto varia l&apos;ingresso.</translation>
    </message>
    <message>
        <source>How far the setpoint steps in the trial.</source>
        <translation>L&apos;ampiezza del gradino di set point nella prova.</translation>
    </message>
    <message>
        <source>How fast an observer&apos;s errors die out. More also lets more noise through.</source>
        <translation>Quanto in fretta si estinguono gli errori di un osservatore. Un valore maggiore lascia passare anche più rumore.</translation>
    </message>
    <message>
        <source>How fast the filter forgets.</source>
        <translation>Quanto in fretta il filtro dimentica.</translation>
    </message>
    <message>
        <source>How long after its sample a reading becomes known.</source>
        <translation>Quanto tempo dopo il prelievo diventa nota una lettura.</translation>
    </message>
    <message>
        <source>How long each draw of process noise lasts.</source>
        <translation>Quanto dura ogni estrazione del rumore di processo.</translation>
    </message>
    <message>
        <source>How long each value is held.</source>
        <translation>Per quanto è mantenuto ogni valore.</translation>
    </message>
    <message>
        <source>How long the cost is counted.</source>
        <translation>Per quanto tempo si conta il costo.</translation>
    </message>
    <message>
        <source>How long the trial takes to ramp the parameter through the schedule.</source>
        <translation>Quanto dura, nella prova, la rampa del parametro lungo il programma.</translation>
    </message>
    <message>
        <source>How many are drawn.</source>
        <translation>Quanti se ne estraggono.</translation>
    </message>
    <message>
        <source>How many components the model has.</source>
        <translation>Quante componenti ha il modello.</translation>
    </message>
    <message>
        <source>How many modes are kept.</source>
        <translation>Quanti modi si conservano.</translation>
    </message>
    <message>
        <source>How many moves of each handle it plans in that time.</source>
        <translation>Quante mosse di ogni variabile manipolata pianifica in quel tempo.</translation>
    </message>
    <message>
        <source>How many panels stand in a row.</source>
        <translation>Quanti pannelli stanno in una riga.</translation>
    </message>
    <message>
        <source>How many period doublings in a row are followed.</source>
        <translation>Quanti raddoppi di periodo consecutivi si seguono.</translation>
    </message>
    <message>
        <source>How many random subsets of the samples test the robustness.</source>
        <translation>Quanti sottoinsiemi casuali dei campioni verificano la robustezza.</translation>
    </message>
    <message>
        <source>How many standard deviations out the sigma points lie.</source>
        <translation>A quante deviazioni standard si trovano i punti sigma.</translation>
    </message>
    <message>
        <source>How many steady points a schedule has, the ends included.</source>
        <translation>Quanti punti stazionari ha un programma, estremi inclusi.</translation>
    </message>
    <message>
        <source>How many such steps the range has.</source>
        <translation>Quanti di questi passi ha l&apos;intervallo.</translation>
    </message>
    <message>
        <source>How many values are drawn. The first half gives the modes, and the second tests them.</source>
        <translation>Quanti valori si estraggono. La prima metà dà i modi, la seconda li verifica.</translation>
    </message>
    <message>
        <source>How many; for a grid or a sweep, the levels of each input.</source>
        <translation>Quanti; per una griglia o una scansione, i livelli di ogni ingresso.</translation>
    </message>
    <message>
        <source>How often each sample is run, with other noise.</source>
        <translation>Quante volte si esegue ogni campione, con rumore diverso.</translation>
    </message>
    <message>
        <source>How often the governor and predictive control decide.</source>
        <translation>Ogni quanto decidono il governor e il controllo predittivo.</translation>
    </message>
    <message>
        <source>Huber&apos;s objective limits the pull of a wild reading; Welsch&apos;s lets it go.</source>
        <translation>L&apos;obiettivo di Huber limita l&apos;influenza di una lettura anomala; quello di Welsch la annulla.</translation>
    </message>
    <message>
        <source>If given, only these qualities are good.</source>
        <translation>Se indicate, solo queste qualità sono valide.</translation>
    </message>
    <message>
        <source>In Lambda at Tf = 330</source>
        <translation>In Lambda a Tf = 330</translation>
    </message>
    <message>
        <source>In Lambda at th_in = 1</source>
        <translation>In Lambda a th_in = 1</translation>
    </message>
    <message>
        <source>In place of a design, a table with one run a row.</source>
        <translation>Al posto di un piano, una tabella con una prova per riga.</translation>
    </message>
    <message>
        <source>In place of a target, values at even steps through the range, which a spline joins.</source>
        <translation>Al posto di un target, valori a passi uguali nell&apos;intervallo, raccordati da una spline.</translation>
    </message>
    <message>
        <source>In the long layout, the reading.</source>
        <translation>Nella disposizione lunga, la lettura.</translation>
    </message>
    <message>
        <source>In the long layout, what was measured.</source>
        <translation>Nella disposizione lunga, ciò che è stato misurato.</translation>
    </message>
    <message>
        <source>Incidence matrix</source>
        <translation>Matrice di incidenza</translation>
    </message>
    <message>
        <source>Innovations</source>
        <translation>Innovazioni</translation>
    </message>
    <message>
        <source>Innovations: correlation</source>
        <translation>Innovazioni: correlazione</translation>
    </message>
    <message>
        <source>Input ranking</source>
        <translation>Classifica ingressi</translation>
    </message>
    <message>
        <source>Integrates the model in time from its initial values.</source>
        <translation>Integra il modello nel tempo dai suoi valori iniziali.</translation>
    </message>
    <message>
        <source>Its first and last time, as dates or numbers.</source>
        <translation>Il suo primo e ultimo istante, come date o numeri.</translation>
    </message>
    <message>
        <source>Jacketed reactor</source>
        <translation>Reattore incamiciato</translation>
    </message>
    <message>
        <source>Keep only the inputs that matter</source>
        <translation>Tieni solo gli ingressi che contano</translation>
    </message>
    <message>
        <source>Label</source>
        <translation>Etichetta</translation>
    </message>
    <message>
        <source>Labels variables by how the plant&apos;s partial correlations differ from the model&apos;s.</source>
        <translation>Etichetta le variabili in base a come le correlazioni parziali dell&apos;impianto differiscono da quelle del modello.</translation>
    </message>
    <message>
        <source>Laboratory samples of the target, with times of their own. Each joins the last row at or before it.</source>
        <translation>Campioni di laboratorio del target, con tempi propri. Ognuno è unito all&apos;ultima riga non successiva a esso.</translation>
    </message>
    <message>
        <source>Last row</source>
        <translation>Ultima riga</translation>
    </message>
    <message>
        <source>Layout</source>
        <translation>Disposizione</translation>
    </message>
    <message>
        <source>Least Lambda</source>
        <translation>Lambda minimo</translation>
    </message>
    <message>
        <source>Least squares for chosen parameters and initial states.</source>
        <translation>Minimi quadrati per i parametri e gli stati iniziali scelti.</translation>
    </message>
    <message>
        <source>Legend</source>
        <translation>Legenda</translation>
    </message>
    <message>
        <source>Letters</source>
        <translation>Lettere</translation>
    </message>
    <message>
        <source>Line</source>
        <translation>Linea</translation>
    </message>
    <message>
        <source>Lines and markers grow with it.</source>
        <translation>Linee e marcatori crescono con esso.</translation>
    </message>
    <message>
        <source>Links such as &quot;a -&gt; b&quot;. One replaces any other between the two, and so reverses it.</source>
        <translation>Archi come &quot;a -&gt; b&quot;. Ognuno sostituisce ogni altro arco tra le due variabili, e può così invertirlo.</translation>
    </message>
    <message>
        <source>Links to drop, whichever way they point.</source>
        <translation>Archi da eliminare, in qualunque verso puntino.</translation>
    </message>
    <message>
        <source>Loadings</source>
        <translation>Loading</translation>
    </message>
    <message>
        <source>Loadings as bars</source>
        <translation>Loading a barre</translation>
    </message>
    <message>
        <source>Low</source>
        <translation>Basso</translation>
    </message>
    <message>
        <source>Luenberger&apos;s, one a state, such as -5 or &quot;-2+-3i&quot; for a pair.</source>
        <translation>Quelli di Luenberger, uno per stato, come -5 oppure &quot;-2+-3i&quot; per una coppia.</translation>
    </message>
    <message>
        <source>MRLR</source>
        <translation>MRLR</translation>
    </message>
    <message>
        <source>MRLR: Histogram of CL</source>
        <translation>MRLR: Istogramma di CL</translation>
    </message>
    <message>
        <source>MRLR: Histogram of P</source>
        <translation>MRLR: Istogramma di P</translation>
    </message>
    <message>
        <source>MRLR: Histogram of S</source>
        <translation>MRLR: Istogramma di S</translation>
    </message>
    <message>
        <source>MRLR: Histogram of V</source>
        <translation>MRLR: Istogramma di V</translation>
    </message>
    <message>
        <source>MRLR: Histogram of X</source>
        <translation>MRLR: Istogramma di X</translation>
    </message>
    <message>
        <source>MRLR: Loadings</source>
        <translation>MRLR: Loading</translation>
    </message>
    <message>
        <source>MRLR: Scores</source>
        <translation>MRLR: Score</translation>
    </message>
    <message>
        <source>MRLR: Scree plot</source>
        <translation>MRLR: Scree plot</translation>
    </message>
    <message>
        <source>Many runs on all cores, with inputs that are sampled or come from a table.</source>
        <translation>Molte prove su tutti i core, con ingressi campionati o presi da una tabella.</translation>
    </message>
    <message>
        <source>Map</source>
        <translation>Mappa</translation>
    </message>
    <message>
        <source>Map of T</source>
        <translation>Mappa di T</translation>
    </message>
    <message>
        <source>Map of r</source>
        <translation>Mappa di r</translation>
    </message>
    <message>
        <source>Map of ts</source>
        <translation>Mappa di ts</translation>
    </message>
    <message>
        <source>Map of yg</source>
        <translation>Mappa di yg</translation>
    </message>
    <message>
        <source>Map range</source>
        <translation>Campo mappa</translation>
    </message>
    <message>
        <source>Margin</source>
        <translation>Margine</translation>
    </message>
    <message>
        <source>Mean</source>
        <translation>Media</translation>
    </message>
    <message>
        <source>Meaning</source>
        <translation>Significato</translation>
    </message>
    <message>
        <source>Measure r too</source>
        <translation>Misura anche r</translation>
    </message>
    <message>
        <source>Measure y1 too</source>
        <translation>Misura anche y1</translation>
    </message>
    <message>
        <source>Measure y2 too</source>
        <translation>Misura anche y2</translation>
    </message>
    <message>
        <source>Measured and reconciled</source>
        <translation>Misurati e riconciliati</translation>
    </message>
    <message>
        <source>Measurement test</source>
        <translation>Test sulle misure</translation>
    </message>
    <message>
        <source>Meters that are not to count.</source>
        <translation>Misuratori da non considerare.</translation>
    </message>
    <message>
        <source>Methods by their errors</source>
        <translation>Metodi ordinati per errore</translation>
    </message>
    <message>
        <source>Methods side by side</source>
        <translation>Metodi a confronto</translation>
    </message>
    <message>
        <source>Modes</source>
        <translation>Modi</translation>
    </message>
    <message>
        <source>Monitoring a reactor</source>
        <translation>Monitorare un reattore</translation>
    </message>
    <message>
        <source>Move the jacketed reactor to an unstable state within its limits: two schedules against predictive control.</source>
        <translation>Porta il reattore incamiciato a uno stato instabile rispettandone i limiti: due programmi contro il controllo predittivo.</translation>
    </message>
    <message>
        <source>Moves or softens a Hopf point by feedback that leaves the steady states alone: handle = bias - Kl y - Kq y^2 - Kn y^3, where y is the measurement less its slow part.</source>
        <translation>Sposta o addolcisce un punto di Hopf con una retroazione che non altera gli stati stazionari: manipolata = bias - Kl y - Kq y^2 - Kn y^3, dove y è la misura meno la sua parte lenta.</translation>
    </message>
    <message>
        <source>Multiplies the process noise. More follows the readings more closely, less the model.</source>
        <translation>Moltiplica il rumore di processo. Un valore maggiore segue più da vicino le letture, uno minore il modello.</translation>
    </message>
    <message>
        <source>Names in row</source>
        <translation>Riga dei nomi</translation>
    </message>
    <message>
        <source>Names these curves in the legend.</source>
        <translation>Dà il nome a queste curve nella legenda.</translation>
    </message>
    <message>
        <source>Narrower ranges for the inner points.</source>
        <translation>Intervalli più stretti per i punti interni.</translation>
    </message>
    <message>
        <source>Networks that are trained from different random weights.</source>
        <translation>Reti addestrate a partire da pesi casuali diversi.</translation>
    </message>
    <message>
        <source>New columns, as formulas over the others.</source>
        <translation>Nuove colonne, come formule sulle altre.</translation>
    </message>
    <message>
        <source>New data to project on the model.</source>
        <translation>Nuovi dati da proiettare sul modello.</translation>
    </message>
    <message>
        <source>New values of parameters, constants and initial states.</source>
        <translation>Nuovi valori di parametri, costanti e stati iniziali.</translation>
    </message>
    <message>
        <source>No reading is taken from further away than this.</source>
        <translation>Non si prende alcuna lettura più lontana di così.</translation>
    </message>
    <message>
        <source>Normal data that the model has not seen, whose quantiles become the limits.</source>
        <translation>Dati normali che il modello non ha visto, i cui quantili diventano i limiti.</translation>
    </message>
    <message>
        <source>Normal has a sixth of the range as its sd. A sweep moves one input at a time, for sensitivity curves.</source>
        <translation>La normale ha per dev. std. un sesto dell&apos;intervallo. Una scansione varia un ingresso alla volta, per le curve di sensitività.</translation>
    </message>
    <message>
        <source>Normalised coefficients</source>
        <translation>Coefficienti normalizzati</translation>
    </message>
    <message>
        <source>Number columns</source>
        <translation>Colonne numeriche</translation>
    </message>
    <message>
        <source>Observability</source>
        <translation>Osservabilità</translation>
    </message>
    <message>
        <source>Observed against predicted</source>
        <translation>Osservati e predetti</translation>
    </message>
    <message>
        <source>Of a coefficient&apos;s distance from the model&apos;s mean.</source>
        <translation>Della distanza di un coefficiente dalla media del modello.</translation>
    </message>
    <message>
        <source>Of cross-validation; as many as there are rows leaves one out at a time.</source>
        <translation>Della validazione incrociata; se sono tanti quante le righe, se ne esclude una alla volta.</translation>
    </message>
    <message>
        <source>Of each handle&apos;s squared correction.</source>
        <translation>Della correzione al quadrato di ogni variabile manipolata.</translation>
    </message>
    <message>
        <source>Of each state&apos;s squared error. For `mcs`, in its reference loop.</source>
        <translation>Dell&apos;errore al quadrato di ogni stato. Per `mcs`, nel suo anello di riferimento.</translation>
    </message>
    <message>
        <source>Of plain curves; stable and unstable keep theirs.</source>
        <translation>Delle curve semplici; quelle stabili e instabili mantengono la propria.</translation>
    </message>
    <message>
        <source>Of static feedback.</source>
        <translation>Della retroazione statica.</translation>
    </message>
    <message>
        <source>Of the actuator. The integral is wound back while it is at one.</source>
        <translation>Dell&apos;attuatore. Finché è a un limite, l&apos;integrale viene scaricato.</translation>
    </message>
    <message>
        <source>Of the coefficients that are drawn; the labels always use order 1.</source>
        <translation>Dei coefficienti tracciati; le etichette usano sempre l&apos;ordine 1.</translation>
    </message>
    <message>
        <source>Of the diagram and the map.</source>
        <translation>Del diagramma e della mappa.</translation>
    </message>
    <message>
        <source>Of the geometric observer&apos;s pairs of poles.</source>
        <translation>Delle coppie di poli dell&apos;osservatore geometrico.</translation>
    </message>
    <message>
        <source>Of the global test, and of the tests of all meters together.</source>
        <translation>Del test globale, e dei test di tutti i misuratori insieme.</translation>
    </message>
    <message>
        <source>Of the hidden neurons.</source>
        <translation>Dei neuroni nascosti.</translation>
    </message>
    <message>
        <source>Of the intervals.</source>
        <translation>Degli intervalli.</translation>
    </message>
    <message>
        <source>Of the limits and the ellipse.</source>
        <translation>Dei limiti e dell&apos;ellisse.</translation>
    </message>
    <message>
        <source>Of the map.</source>
        <translation>Della mappa.</translation>
    </message>
    <message>
        <source>Of the start of states and estimated parameters.</source>
        <translation>Del valore iniziale di stati e parametri stimati.</translation>
    </message>
    <message>
        <source>Of the whole figure.</source>
        <translation>Dell&apos;intera figura.</translation>
    </message>
    <message>
        <source>On readings, the Kalman filter starts with the covariance at which it would settle.</source>
        <translation>Sulle letture, il filtro di Kalman parte dalla covarianza che avrebbe a regime.</translation>
    </message>
    <message>
        <source>One colour for all these curves.</source>
        <translation>Un solo colore per tutte queste curve.</translation>
    </message>
    <message>
        <source>One row at each whole multiple of this time. With dates it needs a unit: s, min, h or d.</source>
        <translation>Una riga a ogni multiplo intero di questo tempo. Con le date serve un&apos;unità: s, min, h o d.</translation>
    </message>
    <message>
        <source>Only the rows of this column&apos;s first value are used.</source>
        <translation>Si usano solo le righe con il primo valore di questa colonna.</translation>
    </message>
    <message>
        <source>Only the samples and repetitions in which this column&apos;s mismatch exceeds its noise.</source>
        <translation>Solo i campioni e le ripetizioni in cui lo scostamento di questa colonna supera il suo rumore.</translation>
    </message>
    <message>
        <source>Only the samples whose mean of this column, in the model&apos;s data, is within `subset_range`.</source>
        <translation>Solo i campioni in cui la media di questa colonna, nei dati del modello, cade in `subset_range`.</translation>
    </message>
    <message>
        <source>Open the closed loop on the desk</source>
        <translation>Apri l&apos;anello chiuso sul banco</translation>
    </message>
    <message>
        <source>Open the reduced model on the desk</source>
        <translation>Apri il modello ridotto sul banco</translation>
    </message>
    <message>
        <source>Optimal schedule</source>
        <translation>Programma ottimo</translation>
    </message>
    <message>
        <source>Option</source>
        <translation>Opzione</translation>
    </message>
    <message>
        <source>Other data, whose columns are added at the times of these rows.</source>
        <translation>Altri dati, le cui colonne sono aggiunte ai tempi di queste righe.</translation>
    </message>
    <message>
        <source>Other weights for single states and handles.</source>
        <translation>Pesi diversi per singoli stati e variabili manipolate.</translation>
    </message>
    <message>
        <source>PCA</source>
        <translation>PCA</translation>
    </message>
    <message>
        <source>PCC</source>
        <translation>PCC</translation>
    </message>
    <message>
        <source>PCC labels</source>
        <translation>Etichette PCC</translation>
    </message>
    <message>
        <source>PCC: Before and after decorrelation</source>
        <translation>PCC: Prima e dopo la decorrelazione</translation>
    </message>
    <message>
        <source>PCC: Causal network</source>
        <translation>PCC: Rete causale</translation>
    </message>
    <message>
        <source>PCC: Diagnosis matrix</source>
        <translation>PCC: Matrice di diagnosi</translation>
    </message>
    <message>
        <source>PCC: Normalised coefficients</source>
        <translation>PCC: Coefficienti normalizzati</translation>
    </message>
    <message>
        <source>PCC: Red in random subsets</source>
        <translation>PCC: Rosso nei sottoinsiemi casuali</translation>
    </message>
    <message>
        <source>PID</source>
        <translation>PID</translation>
    </message>
    <message>
        <source>PLS</source>
        <translation>PLS</translation>
    </message>
    <message>
        <source>Pairs of meters whose errors are correlated, each with its coefficient.</source>
        <translation>Coppie di misuratori con errori correlati, ciascuna con il suo coefficiente.</translation>
    </message>
    <message>
        <source>Parameters that are fitted too: the degrees of freedom of a simulation.</source>
        <translation>Parametri anch&apos;essi adattati: i gradi di libertà di una simulazione.</translation>
    </message>
    <message>
        <source>Parameters that follow a column, and states that start at a column&apos;s value at t = 0.</source>
        <translation>Parametri che seguono una colonna, e stati che partono dal valore di una colonna a t = 0.</translation>
    </message>
    <message>
        <source>Parameters that follow an expression in t.</source>
        <translation>Parametri che seguono un&apos;espressione in t.</translation>
    </message>
    <message>
        <source>Parameters, initial states, and terms written as &quot;x&apos;: k*x&quot;.</source>
        <translation>Parametri, stati iniziali e termini scritti come &quot;x&apos;: k*x&quot;.</translation>
    </message>
    <message>
        <source>Parity</source>
        <translation>Parità</translation>
    </message>
    <message>
        <source>Partial least squares regression, with predictions, T2 and SPE for new data.</source>
        <translation>Regressione ai minimi quadrati parziali, con predizioni, T2 e SPE per nuovi dati.</translation>
    </message>
    <message>
        <source>Partial oxidation</source>
        <translation>Ossidazione parziale</translation>
    </message>
    <message>
        <source>Past R = 16 the flow turns chaotic. Cubic feedback through a washout filter leaves a small cycle instead.</source>
        <translation>Oltre R = 16 il moto diventa caotico. Una retroazione cubica con filtro washout lascia invece un piccolo ciclo.</translation>
    </message>
    <message>
        <source>Path over the diagram</source>
        <translation>Percorso sul diagramma</translation>
    </message>
    <message>
        <source>Penicillin: what is wrong?</source>
        <translation>Penicillina: cosa non va?</translation>
    </message>
    <message>
        <source>Period</source>
        <translation>Periodo</translation>
    </message>
    <message>
        <source>Plans a way from one steady state to another that keeps the limits.</source>
        <translation>Pianifica un percorso da uno stato stazionario a un altro che rispetti i limiti.</translation>
    </message>
    <message>
        <source>Plant data</source>
        <translation>Dati d&apos;impianto</translation>
    </message>
    <message>
        <source>Plot</source>
        <translation>Grafico</translation>
    </message>
    <message>
        <source>Poles</source>
        <translation>Poli</translation>
    </message>
    <message>
        <source>Prediction for faulty</source>
        <translation>Predizione per faulty</translation>
    </message>
    <message>
        <source>Preset</source>
        <translation>Formato</translation>
    </message>
    <message>
        <source>Principal components of data, and the monitoring of new data with T2 and SPE.</source>
        <translation>Componenti principali dei dati, e monitoraggio di nuovi dati con T2 e SPE.</translation>
    </message>
    <message>
        <source>Profiles</source>
        <translation>Profili</translation>
    </message>
    <message>
        <source>Quality</source>
        <translation>Qualità</translation>
    </message>
    <message>
        <source>Ramp</source>
        <translation>Rampa</translation>
    </message>
    <message>
        <source>Ranges for handles, states and lets. An end may be inf or -inf.</source>
        <translation>Intervalli per variabili manipolate, stati e let. Un estremo può essere inf o -inf.</translation>
    </message>
    <message>
        <source>Ranges that handles, states and lets keep all the way. An end may be inf or -inf.</source>
        <translation>Intervalli che variabili manipolate, stati e let rispettano lungo tutto il percorso. Un estremo può essere inf o -inf.</translation>
    </message>
    <message>
        <source>Ranks variables by how far the plant&apos;s data lies off the principal plane of the model&apos;s.</source>
        <translation>Classifica le variabili in base a quanto i dati d&apos;impianto distano dal piano principale di quelli del modello.</translation>
    </message>
    <message>
        <source>Reactor transitions</source>
        <translation>Transizioni del reattore</translation>
    </message>
    <message>
        <source>Reactor with an isola</source>
        <translation>Reattore con un&apos;isola</translation>
    </message>
    <message>
        <source>Reads gain, time constant and dead time off a step response, simulated or measured, and gives PID settings.</source>
        <translation>Ricava guadagno, costante di tempo e tempo morto da una risposta al gradino, simulata o misurata, e dà la taratura del PID.</translation>
    </message>
    <message>
        <source>Reconciliation</source>
        <translation>Riconciliazione</translation>
    </message>
    <message>
        <source>Red in random subsets</source>
        <translation>Rosso nei sottoinsiemi casuali</translation>
    </message>
    <message>
        <source>Reduced model</source>
        <translation>Modello ridotto</translation>
    </message>
    <message>
        <source>Refit of each candidate</source>
        <translation>Riadattamento dei candidati</translation>
    </message>
    <message>
        <source>Refit only so many: the best of the quick linear projection.</source>
        <translation>Ne riadatta solo questo numero: i migliori secondo la rapida proiezione lineare.</translation>
    </message>
    <message>
        <source>Refits each candidate alone, and names the one that explains why the model misses the data.</source>
        <translation>Riadatta ogni candidato da solo, e indica quello che spiega perché il modello non riproduce i dati.</translation>
    </message>
    <message>
        <source>Regime map</source>
        <translation>Mappa dei regimi</translation>
    </message>
    <message>
        <source>Replaces the slow fields by a few modes, found under random forcing, and holds the fast ones steady. It yields a model.</source>
        <translation>Sostituisce i campi lenti con pochi modi, trovati con una forzante casuale, e tiene stazionari quelli veloci. Produce un modello.</translation>
    </message>
    <message>
        <source>Replay on the other plant</source>
        <translation>Replica sull&apos;altro impianto</translation>
    </message>
    <message>
        <source>Replays the plans on a plant with these values, of which they know nothing.</source>
        <translation>Replica i piani su un impianto con questi valori, che i piani non conoscono.</translation>
    </message>
    <message>
        <source>Residuals</source>
        <translation>Residui</translation>
    </message>
    <message>
        <source>Residuals, and sigma, are shares of the measurements.</source>
        <translation>I residui, e sigma, sono frazioni delle misure.</translation>
    </message>
    <message>
        <source>Response</source>
        <translation>Risposta</translation>
    </message>
    <message>
        <source>Riccati transient</source>
        <translation>Transitorio di Riccati</translation>
    </message>
    <message>
        <source>Rows of `data` that this model does not learn from.</source>
        <translation>Righe di `data` da cui questo modello non apprende.</translation>
    </message>
    <message>
        <source>Rows that stay in the table but count in no analysis.</source>
        <translation>Righe che restano nella tabella ma non contano in alcuna analisi.</translation>
    </message>
    <message>
        <source>Run all other methods too, each with its own best speed.</source>
        <translation>Esegue anche tutti gli altri metodi, ognuno alla sua velocità migliore.</translation>
    </message>
    <message>
        <source>Run until t =</source>
        <translation>Simula fino a t =</translation>
    </message>
    <message>
        <source>Runs the other two methods as well.</source>
        <translation>Esegue anche gli altri due metodi.</translation>
    </message>
    <message>
        <source>SIMC time</source>
        <translation>Tempo SIMC</translation>
    </message>
    <message>
        <source>SIMC&apos;s PI</source>
        <translation>PI di SIMC</translation>
    </message>
    <message>
        <source>Save the sensor in the project</source>
        <translation>Salva il sensore nel progetto</translation>
    </message>
    <message>
        <source>Saved soft sensor</source>
        <translation>Sensore virtuale salvato</translation>
    </message>
    <message>
        <source>Schedule</source>
        <translation>Programma</translation>
    </message>
    <message>
        <source>Scores</source>
        <translation>Score</translation>
    </message>
    <message>
        <source>Scree plot</source>
        <translation>Scree plot</translation>
    </message>
    <message>
        <source>Search for the cause</source>
        <translation>Ricerca della causa</translation>
    </message>
    <message>
        <source>See `subset_by`.</source>
        <translation>Vedi `subset_by`.</translation>
    </message>
    <message>
        <source>Seed</source>
        <translation>Seme</translation>
    </message>
    <message>
        <source>Seeing A from B</source>
        <translation>Vedere A da B</translation>
    </message>
    <message>
        <source>Sensor placement</source>
        <translation>Posizionamento sensori</translation>
    </message>
    <message>
        <source>Separator</source>
        <translation>Separatore</translation>
    </message>
    <message>
        <source>Set F2 aside</source>
        <translation>Escludi F2</translation>
    </message>
    <message>
        <source>Set F4 aside</source>
        <translation>Escludi F4</translation>
    </message>
    <message>
        <source>Sets of variables</source>
        <translation>Insiemi di variabili</translation>
    </message>
    <message>
        <source>Sets the refit, MRLR and PCC side by side on the end values of batches, and says where they disagree.</source>
        <translation>Confronta riadattamento, MRLR e PCC sui valori finali dei batch, e dice dove non concordano.</translation>
    </message>
    <message>
        <source>Seven estimators find the concentration in the oscillating jacketed reactor from its thermocouple alone.</source>
        <translation>Sette stimatori ricavano la concentrazione nel reattore incamiciato oscillante dalla sola termocoppia.</translation>
    </message>
    <message>
        <source>Several panels are labelled (a), (b) and so on.</source>
        <translation>Più pannelli sono contrassegnati con (a), (b) e così via.</translation>
    </message>
    <message>
        <source>Share x</source>
        <translation>x comune</translation>
    </message>
    <message>
        <source>Share y</source>
        <translation>y comune</translation>
    </message>
    <message>
        <source>Sheet</source>
        <translation>Foglio</translation>
    </message>
    <message>
        <source>Show Yps in the equations</source>
        <translation>Mostra Yps nelle equazioni</translation>
    </message>
    <message>
        <source>Show Yxs in the equations</source>
        <translation>Mostra Yxs nelle equazioni</translation>
    </message>
    <message>
        <source>Show alpha in the equations</source>
        <translation>Mostra alpha nelle equazioni</translation>
    </message>
    <message>
        <source>Simulation</source>
        <translation>Simulazione</translation>
    </message>
    <message>
        <source>Six flow meters and four balances. One meter reads high; set it aside, and the others agree.</source>
        <translation>Sei misuratori di portata e quattro bilanci. Uno legge in eccesso; escludilo, e gli altri concordano.</translation>
    </message>
    <message>
        <source>Soft sensor</source>
        <translation>Sensore virtuale</translation>
    </message>
    <message>
        <source>Start</source>
        <translation>Inizio</translation>
    </message>
    <message>
        <source>Statistics</source>
        <translation>Statistiche</translation>
    </message>
    <message>
        <source>Steady states</source>
        <translation>Stati stazionari</translation>
    </message>
    <message>
        <source>Steam network</source>
        <translation>Rete del vapore</translation>
    </message>
    <message>
        <source>Step test</source>
        <translation>Prova a gradino</translation>
    </message>
    <message>
        <source>Stretches of time that it does not learn from, written as for data.</source>
        <translation>Periodi di tempo da cui non apprende, scritti come per i dati.</translation>
    </message>
    <message>
        <source>Styrene polymerisation</source>
        <translation>Polimerizzazione dello stirene</translation>
    </message>
    <message>
        <source>Tag</source>
        <translation>Tag</translation>
    </message>
    <message>
        <source>Tailoring</source>
        <translation>Sagomatura</translation>
    </message>
    <message>
        <source>Tangent construction</source>
        <translation>Metodo della tangente</translation>
    </message>
    <message>
        <source>Test rows</source>
        <translation>Righe di test</translation>
    </message>
    <message>
        <source>Test run</source>
        <translation>Prova di verifica</translation>
    </message>
    <message>
        <source>Text</source>
        <translation>Testo</translation>
    </message>
    <message>
        <source>Text (pt)</source>
        <translation>Testo (pt)</translation>
    </message>
    <message>
        <source>Text columns</source>
        <translation>Colonne di testo</translation>
    </message>
    <message>
        <source>The absolute error allowed in one step, for every state.</source>
        <translation>L&apos;errore assoluto ammesso in un passo, per ogni stato.</translation>
    </message>
    <message>
        <source>The age of the value that persistence repeats, in rows.</source>
        <translation>L&apos;età, in righe, del valore che la persistenza ripete.</translation>
    </message>
    <message>
        <source>The analysis that is drawn from.</source>
        <translation>L&apos;analisi da cui si prende il grafico.</translation>
    </message>
    <message>
        <source>The best yield lies next to a runaway. Tailoring, optimal schedules and feedback keep the reactor from it.</source>
        <translation>La resa migliore è a ridosso di un runaway. Sagomatura, programmi ottimi e retroazione ne tengono lontano il reattore.</translation>
    </message>
    <message>
        <source>The burning states form an island that no slow change reaches. Lower h and it joins the mainland.</source>
        <translation>Gli stati accesi formano un&apos;isola che nessuna variazione lenta raggiunge. Riduci h e si unisce al ramo principale.</translation>
    </message>
    <message>
        <source>The closed loop finds the handles as it runs, by a gradient flow.</source>
        <translation>L&apos;anello chiuso trova le variabili manipolate durante la marcia, con un flusso gradiente.</translation>
    </message>
    <message>
        <source>The closed loop samples the parameter this often, and acts on each sample one period later.</source>
        <translation>L&apos;anello chiuso campiona il parametro con questo periodo, e agisce su ogni campione un periodo dopo.</translation>
    </message>
    <message>
        <source>The column by which scores are coloured, or time.</source>
        <translation>La colonna in base a cui si colorano gli score, oppure time.</translation>
    </message>
    <message>
        <source>The column for each parameter or initial state that differs from batch to batch.</source>
        <translation>La colonna di ogni parametro o stato iniziale che cambia da batch a batch.</translation>
    </message>
    <message>
        <source>The column for each parameter or initial state that differs from run to run.</source>
        <translation>La colonna di ogni parametro o stato iniziale che cambia da prova a prova.</translation>
    </message>
    <message>
        <source>The column of `data` for each parameter or initial state.</source>
        <translation>La colonna di `data` per ogni parametro o stato iniziale.</translation>
    </message>
    <message>
        <source>The column of `lab` that tells when each result became known.</source>
        <translation>La colonna di `lab` che dice quando ogni risultato è diventato noto.</translation>
    </message>
    <message>
        <source>The column of a time series that measures each variable.</source>
        <translation>La colonna di una serie temporale che misura ciascuna variabile.</translation>
    </message>
    <message>
        <source>The column of each input. The target&apos;s own stands for its last measured value.</source>
        <translation>La colonna di ogni ingresso. Quella del target sta per il suo ultimo valore misurato.</translation>
    </message>
    <message>
        <source>The column of each measurement that has another name.</source>
        <translation>La colonna di ogni misura che ha un altro nome.</translation>
    </message>
    <message>
        <source>The column that responds.</source>
        <translation>La colonna che risponde.</translation>
    </message>
    <message>
        <source>The column that tells when each row was taken, or none.</source>
        <translation>La colonna che dice quando è stata acquisita ogni riga, oppure none.</translation>
    </message>
    <message>
        <source>The column that was stepped.</source>
        <translation>La colonna a cui è stato dato il gradino.</translation>
    </message>
    <message>
        <source>The column, in both tables, that tells the repetitions apart.</source>
        <translation>La colonna, in entrambe le tabelle, che distingue le ripetizioni.</translation>
    </message>
    <message>
        <source>The columns that are drawn, at most 12.</source>
        <translation>Le colonne tracciate, al massimo 12.</translation>
    </message>
    <message>
        <source>The component that runs across the plots of scores and loadings.</source>
        <translation>La componente in ascissa nei grafici di score e loading.</translation>
    </message>
    <message>
        <source>The component that runs up the plots of scores and loadings.</source>
        <translation>La componente in ordinata nei grafici di score e loading.</translation>
    </message>
    <message>
        <source>The cost is the integral of these times the squared deviations from the target.</source>
        <translation>Il costo è l&apos;integrale di questi pesi per i quadrati degli scarti dal target.</translation>
    </message>
    <message>
        <source>The cost of a meter on each.</source>
        <translation>Il costo di un misuratore su ciascuna.</translation>
    </message>
    <message>
        <source>The curves and markers to leave out, by their entries in the analysis&apos;s legend.</source>
        <translation>Le curve e i marcatori da omettere, secondo le loro voci nella legenda dell&apos;analisi.</translation>
    </message>
    <message>
        <source>The data that `inputs` takes its columns from.</source>
        <translation>I dati da cui `inputs` prende le colonne.</translation>
    </message>
    <message>
        <source>The data to work on.</source>
        <translation>I dati su cui lavorare.</translation>
    </message>
    <message>
        <source>The dates or numbers that tell when each row was taken, or none.</source>
        <translation>Le date o i numeri che dicono quando è stata acquisita ogni riga, oppure none.</translation>
    </message>
    <message>
        <source>The derivative time over the time constant of its filter.</source>
        <translation>Il rapporto tra il tempo derivativo e la costante di tempo del suo filtro.</translation>
    </message>
    <message>
        <source>The derivative time, `Td`, which acts on the measurement alone; 0 is none.</source>
        <translation>Il tempo derivativo, `Td`, che agisce solo sulla misura; 0 lo esclude.</translation>
    </message>
    <message>
        <source>The derived inputs. A formula can also give a column the name that the sensor knows.</source>
        <translation>Gli ingressi derivati. Una formula può anche dare a una colonna il nome noto al sensore.</translation>
    </message>
    <message>
        <source>The diagrams of both models in this parameter are compared.</source>
        <translation>Si confrontano i diagrammi dei due modelli in questo parametro.</translation>
    </message>
    <message>
        <source>The estimator.</source>
        <translation>Lo stimatore.</translation>
    </message>
    <message>
        <source>The feedback that holds each steady point.</source>
        <translation>La retroazione che mantiene ogni punto stazionario.</translation>
    </message>
    <message>
        <source>The field or array of that profile or map.</source>
        <translation>Il campo o l&apos;array di quel profilo o di quella mappa.</translation>
    </message>
    <message>
        <source>The fields, lets along a grid, or arrays of states whose profiles are drawn.</source>
        <translation>I campi, i let lungo una griglia o gli array di stati di cui si tracciano i profili.</translation>
    </message>
    <message>
        <source>The first row of readings.</source>
        <translation>La prima riga di letture.</translation>
    </message>
    <message>
        <source>The first row of the test part, which takes all later ones too.</source>
        <translation>La prima riga della parte di test, che comprende anche tutte le successive.</translation>
    </message>
    <message>
        <source>The gain, `Kc` in the closed loop.</source>
        <translation>Il guadagno, `Kc` nell&apos;anello chiuso.</translation>
    </message>
    <message>
        <source>The greatest ones.</source>
        <translation>I valori massimi.</translation>
    </message>
    <message>
        <source>The handles that the laws move. The others follow the points.</source>
        <translation>Le variabili manipolate mosse dalle leggi. Le altre seguono i punti.</translation>
    </message>
    <message>
        <source>The integral time, `Ti`; 0 is none.</source>
        <translation>Il tempo integrale, `Ti`; 0 lo esclude.</translation>
    </message>
    <message>
        <source>The known sd of an output&apos;s measurements.</source>
        <translation>La dev. std. nota delle misure di un&apos;uscita.</translation>
    </message>
    <message>
        <source>The lag of each input, in rows.</source>
        <translation>Il ritardo di ogni ingresso, in righe.</translation>
    </message>
    <message>
        <source>The last row of readings.</source>
        <translation>L&apos;ultima riga di letture.</translation>
    </message>
    <message>
        <source>The last share of the samples before the test part. It stops the training and chooses the start.</source>
        <translation>L&apos;ultima quota dei campioni prima della parte di test. Arresta l&apos;addestramento e sceglie la partenza.</translation>
    </message>
    <message>
        <source>The least time from one switch to the next.</source>
        <translation>Il tempo minimo tra una commutazione e la successiva.</translation>
    </message>
    <message>
        <source>The least training value of each input, and then of the target.</source>
        <translation>Il valore minimo di addestramento di ogni ingresso, e poi del target.</translation>
    </message>
    <message>
        <source>The left end of the axis.</source>
        <translation>L&apos;estremo sinistro dell&apos;asse.</translation>
    </message>
    <message>
        <source>The line or sheet row with the names; 0 for none.</source>
        <translation>La riga del file o del foglio con i nomi; 0 se non c&apos;è.</translation>
    </message>
    <message>
        <source>The linear baseline&apos;s coefficients, and then its intercept.</source>
        <translation>I coefficienti del riferimento lineare, e poi la sua intercetta.</translation>
    </message>
    <message>
        <source>The logged readings and inputs. A measurement is read from the column of its name.</source>
        <translation>Le letture e gli ingressi registrati. Una misura è letta dalla colonna con il suo nome.</translation>
    </message>
    <message>
        <source>The lower end of the axis.</source>
        <translation>L&apos;estremo inferiore dell&apos;asse.</translation>
    </message>
    <message>
        <source>The mean or median of the readings from a row&apos;s time until the next&apos;s, or the value at its time.</source>
        <translation>La media o la mediana delle letture dal tempo di una riga a quello della successiva, oppure il valore al suo tempo.</translation>
    </message>
    <message>
        <source>The measured disturbance that the schedule follows.</source>
        <translation>Il disturbo misurato che il programma segue.</translation>
    </message>
    <message>
        <source>The measurement has settled this near to its end.</source>
        <translation>La misura è a regime entro questa distanza dal valore finale.</translation>
    </message>
    <message>
        <source>The measurements.</source>
        <translation>Le misure.</translation>
    </message>
    <message>
        <source>The method whose plan the values and tables hold.</source>
        <translation>Il metodo il cui piano è riportato nei valori e nelle tabelle.</translation>
    </message>
    <message>
        <source>The model&apos;s parameter that is stepped.</source>
        <translation>Il parametro del modello a cui si dà il gradino.</translation>
    </message>
    <message>
        <source>The model&apos;s response.</source>
        <translation>La risposta del modello.</translation>
    </message>
    <message>
        <source>The most states that one sensor corrects in the geometric observer.</source>
        <translation>Il numero massimo di stati che un sensore corregge nell&apos;osservatore geometrico.</translation>
    </message>
    <message>
        <source>The most steps of each.</source>
        <translation>Il numero massimo di passi di ciascuna.</translation>
    </message>
    <message>
        <source>The name of the training data.</source>
        <translation>Il nome dei dati di addestramento.</translation>
    </message>
    <message>
        <source>The neurons of the hidden layer.</source>
        <translation>I neuroni dello strato nascosto.</translation>
    </message>
    <message>
        <source>The order within a date.</source>
        <translation>L&apos;ordine all&apos;interno di una data.</translation>
    </message>
    <message>
        <source>The other mark may group thousands.</source>
        <translation>L&apos;altro segno può separare le migliaia.</translation>
    </message>
    <message>
        <source>The panels of a column have one x axis.</source>
        <translation>I pannelli di una colonna hanno un solo asse x.</translation>
    </message>
    <message>
        <source>The panels of a row have one y axis.</source>
        <translation>I pannelli di una riga hanno un solo asse y.</translation>
    </message>
    <message>
        <source>The parameter that the controller moves. Its own value is the bias.</source>
        <translation>Il parametro mosso dal controllore. Il suo valore è il bias.</translation>
    </message>
    <message>
        <source>The parameter that varies.</source>
        <translation>Il parametro che varia.</translation>
    </message>
    <message>
        <source>The parameters and initial states in which the simulated plant differs from the model.</source>
        <translation>I parametri e gli stati iniziali in cui l&apos;impianto simulato differisce dal modello.</translation>
    </message>
    <message>
        <source>The parameters and initial states that are sampled.</source>
        <translation>I parametri e gli stati iniziali campionati.</translation>
    </message>
    <message>
        <source>The parameters and initial states to fit. Each starts at its present value.</source>
        <translation>I parametri e gli stati iniziali da adattare. Ognuno parte dal valore attuale.</translation>
    </message>
    <message>
        <source>The parameters that are uncertain.</source>
        <translation>I parametri incerti.</translation>
    </message>
    <message>
        <source>The parameters that jump at random, each within its range.</source>
        <translation>I parametri che saltano a caso, ciascuno nel suo intervallo.</translation>
    </message>
    <message>
        <source>The parameters that the plan moves.</source>
        <translation>I parametri mossi dal piano.</translation>
    </message>
    <message>
        <source>The parameters that the schedule sets.</source>
        <translation>I parametri impostati dal programma.</translation>
    </message>
    <message>
        <source>The plant&apos;s batches, one a row.</source>
        <translation>I batch dell&apos;impianto, uno per riga.</translation>
    </message>
    <message>
        <source>The price of the squared weights, beside the mean square error over the target&apos;s variance.</source>
        <translation>Il costo dei pesi al quadrato, accanto all&apos;errore quadratico medio diviso per la varianza del target.</translation>
    </message>
    <message>
        <source>The process data to apply it to.</source>
        <translation>I dati di processo a cui applicarlo.</translation>
    </message>
    <message>
        <source>The process readings that it is predicted from.</source>
        <translation>Le letture di processo da cui è predetto.</translation>
    </message>
    <message>
        <source>The relative error allowed in one step.</source>
        <translation>L&apos;errore relativo ammesso in un passo.</translation>
    </message>
    <message>
        <source>The relative sd by which each of these parameters wanders; 0.01 is 1 %.</source>
        <translation>La dev. std. relativa con cui fluttua ciascuno di questi parametri; 0.01 è l&apos;1 %.</translation>
    </message>
    <message>
        <source>The relative sd of the readings of each of these outputs.</source>
        <translation>La dev. std. relativa delle letture di ciascuna di queste uscite.</translation>
    </message>
    <message>
        <source>The response that is drawn.</source>
        <translation>La risposta tracciata.</translation>
    </message>
    <message>
        <source>The responses: the columns that are to be predicted.</source>
        <translation>Le risposte: le colonne da predire.</translation>
    </message>
    <message>
        <source>The right end of the axis.</source>
        <translation>L&apos;estremo destro dell&apos;asse.</translation>
    </message>
    <message>
        <source>The row of a history that is shown in full.</source>
        <translation>La riga di uno storico mostrata per intero.</translation>
    </message>
    <message>
        <source>The row with descriptions; 0 for none.</source>
        <translation>La riga con le descrizioni; 0 se non c&apos;è.</translation>
    </message>
    <message>
        <source>The row with the units; 0 for none.</source>
        <translation>La riga con le unità; 0 se non c&apos;è.</translation>
    </message>
    <message>
        <source>The rows of the window or history.</source>
        <translation>Le righe della finestra o dello storico.</translation>
    </message>
    <message>
        <source>The rows whose contributions are reported: of `monitor`, or else of `data`.</source>
        <translation>Le righe di cui si riportano i contributi: di `monitor`, o altrimenti di `data`.</translation>
    </message>
    <message>
        <source>The same for stretches of time, ends included, such as `2025-03-29 20:00 to 2025-03-30` or `0 to 5`.</source>
        <translation>Lo stesso per periodi di tempo, estremi inclusi, come `2025-03-29 20:00 to 2025-03-30` o `0 to 5`.</translation>
    </message>
    <message>
        <source>The same for the rows in which a formula holds, such as feed &lt; 10.</source>
        <translation>Lo stesso per le righe in cui vale una formula, come feed &lt; 10.</translation>
    </message>
    <message>
        <source>The same, but each such meter stays, with its reading corrected by its bias.</source>
        <translation>Lo stesso, ma ognuno di questi misuratori resta, con la lettura corretta del suo errore sistematico.</translation>
    </message>
    <message>
        <source>The same, in percent of the reading.</source>
        <translation>Lo stesso, in percentuale della lettura.</translation>
    </message>
    <message>
        <source>The samples in each.</source>
        <translation>I campioni in ciascuno.</translation>
    </message>
    <message>
        <source>The sensors that could be added.</source>
        <translation>I sensori che si potrebbero aggiungere.</translation>
    </message>
    <message>
        <source>The sheet of a workbook, by name.</source>
        <translation>Il foglio di una cartella di lavoro, per nome.</translation>
    </message>
    <message>
        <source>The sigma of the meters on these variables.</source>
        <translation>La sigma dei misuratori su queste variabili.</translation>
    </message>
    <message>
        <source>The size and the text: 175 mm wide, 85 mm, a 16:9 slide, or 175 mm without colour.</source>
        <translation>Le dimensioni e il testo: larghezza 175 mm, 85 mm, una diapositiva 16:9, o 175 mm senza colori.</translation>
    </message>
    <message>
        <source>The slow fields or states, with * for any text. All others are held steady.</source>
        <translation>I campi o gli stati lenti, con * per un testo qualsiasi. Tutti gli altri sono tenuti stazionari.</translation>
    </message>
    <message>
        <source>The spectral density of the noise on states and estimated parameters; 0 for those left out.</source>
        <translation>La densità spettrale del rumore su stati e parametri stimati; 0 per quelli omessi.</translation>
    </message>
    <message>
        <source>The spectral density of the noise that disturbs the simulated plant&apos;s states.</source>
        <translation>La densità spettrale del rumore che disturba gli stati dell&apos;impianto simulato.</translation>
    </message>
    <message>
        <source>The speed of that flow.</source>
        <translation>La velocità di quel flusso.</translation>
    </message>
    <message>
        <source>The start: one value for each handle, of any state, let or handle. The rest follows.</source>
        <translation>La partenza: per ogni variabile manipolata, un valore di uno stato, un let o una manipolata qualsiasi. Il resto ne consegue.</translation>
    </message>
    <message>
        <source>The state stays stable, and this far from any of its bifurcations.</source>
        <translation>Lo stato resta stabile, e a questa distanza da ogni sua biforcazione.</translation>
    </message>
    <message>
        <source>The states and lets that are measured.</source>
        <translation>Gli stati e i let misurati.</translation>
    </message>
    <message>
        <source>The table has rows at exactly these times, and no others.</source>
        <translation>La tabella ha righe esattamente a questi tempi, e a nessun altro.</translation>
    </message>
    <message>
        <source>The table has rows this far apart, from t = 0, and no others.</source>
        <translation>La tabella ha righe a questo intervallo, da t = 0, e nessun&apos;altra.</translation>
    </message>
    <message>
        <source>The table&apos;s name.</source>
        <translation>Il nome della tabella.</translation>
    </message>
    <message>
        <source>The tables also have rows at exactly these values.</source>
        <translation>Le tabelle hanno righe anche esattamente a questi valori.</translation>
    </message>
    <message>
        <source>The target&apos;s.</source>
        <translation>Quella del target.</translation>
    </message>
    <message>
        <source>The target, likewise.</source>
        <translation>Il target, allo stesso modo.</translation>
    </message>
    <message>
        <source>The time at which the run ends; it starts at 0.</source>
        <translation>Il tempo a cui termina la simulazione, che parte da 0.</translation>
    </message>
    <message>
        <source>The time between the readings of slower sensors, rounded to a multiple of `every`.</source>
        <translation>Il tempo tra le letture dei sensori più lenti, arrotondato a un multiplo di `every`.</translation>
    </message>
    <message>
        <source>The time between the simulated readings.</source>
        <translation>Il tempo tra le letture simulate.</translation>
    </message>
    <message>
        <source>The time between the training rows, in seconds if its unit was known; 0 without times.</source>
        <translation>Il tempo tra le righe di addestramento, in secondi se l&apos;unità era nota; 0 in assenza di tempi.</translation>
    </message>
    <message>
        <source>The time constant that SIMC aims for.</source>
        <translation>La costante di tempo a cui mira SIMC.</translation>
    </message>
    <message>
        <source>The unit of the model&apos;s t, to which dates and times with a unit are converted.</source>
        <translation>L&apos;unità di t nel modello, in cui si convertono le date e i tempi con unità.</translation>
    </message>
    <message>
        <source>The upper end of the axis.</source>
        <translation>L&apos;estremo superiore dell&apos;asse.</translation>
    </message>
    <message>
        <source>The values that it takes.</source>
        <translation>I valori che assume.</translation>
    </message>
    <message>
        <source>The values that they take.</source>
        <translation>I valori che assumono.</translation>
    </message>
    <message>
        <source>The values to which parameters step in the trial. The first is also mapped against the gain.</source>
        <translation>I valori a cui i parametri passano a gradino nella prova. Il primo è anche mappato rispetto al guadagno.</translation>
    </message>
    <message>
        <source>The variables that predict them.</source>
        <translation>Le variabili che le predicono.</translation>
    </message>
    <message>
        <source>The variables, where there are no auxiliary ones.</source>
        <translation>Le variabili, se non ce ne sono di ausiliarie.</translation>
    </message>
    <message>
        <source>The variables.</source>
        <translation>Le variabili.</translation>
    </message>
    <message>
        <source>The variance of one reading. It bears on the ranking, not on the rank.</source>
        <translation>La varianza di una lettura. Influisce sulla classifica, non sul rango.</translation>
    </message>
    <message>
        <source>The variance of one reading; without data and `until`, a spectral density.</source>
        <translation>La varianza di una lettura; senza dati né `until`, una densità spettrale.</translation>
    </message>
    <message>
        <source>The weight of each law&apos;s first action in the stationary cost.</source>
        <translation>Il peso della prima azione di ogni legge nel costo stazionario.</translation>
    </message>
    <message>
        <source>The weights of the points&apos; deviations in the stationary cost.</source>
        <translation>I pesi degli scarti dei punti nel costo stazionario.</translation>
    </message>
    <message>
        <source>Their function. The output is linear.</source>
        <translation>La loro funzione. L&apos;uscita è lineare.</translation>
    </message>
    <message>
        <source>Three beds written with arrays. Below 171 bar they oscillate; a washout loop on the quench calms them.</source>
        <translation>Tre letti scritti con array. Sotto 171 bar oscillano; un anello washout sul quench li stabilizza.</translation>
    </message>
    <message>
        <source>Time</source>
        <translation>Tempo</translation>
    </message>
    <message>
        <source>Time of day</source>
        <translation>Ora del giorno</translation>
    </message>
    <message>
        <source>Times the squares of the handles&apos; moves in one step, as the parameter rises.</source>
        <translation>Moltiplica i quadrati delle mosse delle variabili manipolate in un passo, al crescere del parametro.</translation>
    </message>
    <message>
        <source>Title</source>
        <translation>Titolo</translation>
    </message>
    <message>
        <source>To</source>
        <translation>A</translation>
    </message>
    <message>
        <source>Too little coolant ignites the reactor for good. Scheduled LQR holds it on the unstable middle branch.</source>
        <translation>Con troppo poco refrigerante il reattore si accende per sempre. Un LQR con gain scheduling lo tiene sul ramo intermedio instabile.</translation>
    </message>
    <message>
        <source>Training curves</source>
        <translation>Curve di addestramento</translation>
    </message>
    <message>
        <source>Trains a neural network to predict what is rarely measured, and tests it beside a linear fit and persistence.</source>
        <translation>Addestra una rete neurale a predire ciò che si misura di rado, e la confronta con un adattamento lineare e con la persistenza.</translation>
    </message>
    <message>
        <source>Trajectories too. The table has rows at exactly these times, and no others.</source>
        <translation>Anche le traiettorie. La tabella ha righe esattamente a questi tempi, e a nessun altro.</translation>
    </message>
    <message>
        <source>Trajectories too. The table has rows this far apart, from t = 0, and no others.</source>
        <translation>Anche le traiettorie. La tabella ha righe a questo intervallo, da t = 0, e nessun&apos;altra.</translation>
    </message>
    <message>
        <source>Trajectory</source>
        <translation>Traiettoria</translation>
    </message>
    <message>
        <source>Transition</source>
        <translation>Transizione</translation>
    </message>
    <message>
        <source>Trend</source>
        <translation>Andamento</translation>
    </message>
    <message>
        <source>Trend of jacket_temp</source>
        <translation>Andamento di jacket_temp</translation>
    </message>
    <message>
        <source>Try Cohen-Coon PI</source>
        <translation>Prova PI Cohen-Coon</translation>
    </message>
    <message>
        <source>Try SIMC PI</source>
        <translation>Prova PI SIMC</translation>
    </message>
    <message>
        <source>Try Ziegler-Nichols PI</source>
        <translation>Prova PI Ziegler-Nichols</translation>
    </message>
    <message>
        <source>Try a multiplier on every term of the equations as well.</source>
        <translation>Prova anche un moltiplicatore su ogni termine delle equazioni.</translation>
    </message>
    <message>
        <source>Try it on a simulated plant</source>
        <translation>Prova su un impianto simulato</translation>
    </message>
    <message>
        <source>Two reactions in series give four Hopf points, and oscillations of different sizes that coexist.</source>
        <translation>Due reazioni in serie danno quattro punti di Hopf, e oscillazioni coesistenti di ampiezza diversa.</translation>
    </message>
    <message>
        <source>Two tanks: PID tuning</source>
        <translation>Due serbatoi: taratura PID</translation>
    </message>
    <message>
        <source>Type</source>
        <translation>Tipo</translation>
    </message>
    <message>
        <source>T² and SPE of faulty</source>
        <translation>T² e SPE di faulty</translation>
    </message>
    <message>
        <source>T² and SPE of the fit</source>
        <translation>T² e SPE in calibrazione</translation>
    </message>
    <message>
        <source>Under direct action the handle rises with the measurement.</source>
        <translation>Con azione diretta la variabile manipolata cresce con la misura.</translation>
    </message>
    <message>
        <source>Units in row</source>
        <translation>Riga delle unità</translation>
    </message>
    <message>
        <source>Unknown parameters, to be estimated along with the states.</source>
        <translation>Parametri incogniti, da stimare insieme agli stati.</translation>
    </message>
    <message>
        <source>Up the diagram.</source>
        <translation>In ordinata nel diagramma.</translation>
    </message>
    <message>
        <source>Up the map.</source>
        <translation>In ordinata nella mappa.</translation>
    </message>
    <message>
        <source>Up the phase portrait.</source>
        <translation>In ordinata nel ritratto di fase.</translation>
    </message>
    <message>
        <source>Use all meters again</source>
        <translation>Riusa tutti i misuratori</translation>
    </message>
    <message>
        <source>Use only so many inputs, from the top of the ranking.</source>
        <translation>Usa solo questo numero di ingressi, dalla cima della classifica.</translation>
    </message>
    <message>
        <source>Use the set &apos;terms&apos;</source>
        <translation>Usa l&apos;insieme &apos;terms&apos;</translation>
    </message>
    <message>
        <source>Use twice the critical gain</source>
        <translation>Usa il doppio del guadagno critico</translation>
    </message>
    <message>
        <source>VIP</source>
        <translation>VIP</translation>
    </message>
    <message>
        <source>VIP of the inputs</source>
        <translation>VIP degli ingressi</translation>
    </message>
    <message>
        <source>Value</source>
        <translation>Valore</translation>
    </message>
    <message>
        <source>Values in their units</source>
        <translation>Valori nelle loro unità</translation>
    </message>
    <message>
        <source>Variables as formulas over the names of `model`.</source>
        <translation>Variabili come formule sui nomi di `model`.</translation>
    </message>
    <message>
        <source>Washout feedback</source>
        <translation>Retroazione washout</translation>
    </message>
    <message>
        <source>Waste-to-energy plant</source>
        <translation>Termovalorizzatore</translation>
    </message>
    <message>
        <source>Way to the nearest</source>
        <translation>Verso il più vicino</translation>
    </message>
    <message>
        <source>Weights</source>
        <translation>Pesi</translation>
    </message>
    <message>
        <source>What counts as a distance of 1 in each.</source>
        <translation>Che cosa vale come distanza 1 in ciascuno.</translation>
    </message>
    <message>
        <source>What is drawn, one panel each, at most 12.</source>
        <translation>Ciò che si traccia, un pannello ciascuno, al massimo 12.</translation>
    </message>
    <message>
        <source>What is recorded of each run.</source>
        <translation>Ciò che si registra di ogni prova.</translation>
    </message>
    <message>
        <source>What is to be predicted. Rows without it are no samples.</source>
        <translation>Ciò che va predetto. Le righe in cui manca non sono campioni.</translation>
    </message>
    <message>
        <source>What it predicts.</source>
        <translation>Ciò che predice.</translation>
    </message>
    <message>
        <source>What must be known.</source>
        <translation>Ciò che deve essere noto.</translation>
    </message>
    <message>
        <source>What must be measured, and be known without its own meter too.</source>
        <translation>Ciò che deve essere misurato, e noto anche senza il proprio misuratore.</translation>
    </message>
    <message>
        <source>What some outputs should be, as formulas in the parameter. Spare handles move as little as they can.</source>
        <translation>I valori voluti di alcune uscite, come formule nel parametro. Le variabili manipolate in più si muovono il meno possibile.</translation>
    </message>
    <message>
        <source>What stands beside the diagram: phase, profile or map.</source>
        <translation>Ciò che sta accanto al diagramma: phase, profile o map.</translation>
    </message>
    <message>
        <source>What stands between cells.</source>
        <translation>Ciò che separa le celle.</translation>
    </message>
    <message>
        <source>What tells good readings from bad; none takes all.</source>
        <translation>Ciò che distingue le letture valide dalle altre; none le prende tutte.</translation>
    </message>
    <message>
        <source>What the controller sees.</source>
        <translation>Ciò che vede il controllore.</translation>
    </message>
    <message>
        <source>What the diagram shows: diagram, period or map.</source>
        <translation>Ciò che mostra il diagramma: diagram, period o map.</translation>
    </message>
    <message>
        <source>What the meters on these variables are known to read too much; it is taken off.</source>
        <translation>L&apos;eccesso noto nelle letture dei misuratori su queste variabili; viene sottratto.</translation>
    </message>
    <message>
        <source>What the model gives, as a campaign&apos;s runs do.</source>
        <translation>Ciò che dà il modello, come nelle prove di una campagna.</translation>
    </message>
    <message>
        <source>What the plant gave for the same inputs.</source>
        <translation>Ciò che ha dato l&apos;impianto con gli stessi ingressi.</translation>
    </message>
    <message>
        <source>What the reduced model is judged by.</source>
        <translation>Ciò su cui si giudica il modello ridotto.</translation>
    </message>
    <message>
        <source>What was measured, each in the column of its name.</source>
        <translation>Le grandezze misurate, ciascuna nella colonna con il suo nome.</translation>
    </message>
    <message>
        <source>When the data&apos;s step was made.</source>
        <translation>Quando è stato dato il gradino nei dati.</translation>
    </message>
    <message>
        <source>Where a meter can be added, besides what has a cost.</source>
        <translation>Dove si può aggiungere un misuratore, oltre a ciò che ha un costo.</translation>
    </message>
    <message>
        <source>Where an arrow from the text points.</source>
        <translation>Dove punta una freccia che parte dal testo.</translation>
    </message>
    <message>
        <source>Where it stands apart from the date, or none.</source>
        <translation>Dove si trova, se separata dalla data, oppure none.</translation>
    </message>
    <message>
        <source>Where the legend stands. The best place is a corner that is free, or else above; common is one legend for the figure.</source>
        <translation>Dove sta la legenda. Il posto migliore è un angolo libero, o altrimenti sopra; comune è una sola legenda per la figura.</translation>
    </message>
    <message>
        <source>Where the measurement should be.</source>
        <translation>Il valore che la misura dovrebbe avere.</translation>
    </message>
    <message>
        <source>Where the text is centred, in the units of the axes.</source>
        <translation>Dove è centrato il testo, nelle unità degli assi.</translation>
    </message>
    <message>
        <source>Whether a late reading stands in the row of its sampling or of its arrival.</source>
        <translation>Se una lettura tardiva sta nella riga del campionamento o in quella dell&apos;arrivo.</translation>
    </message>
    <message>
        <source>Which model the settings are for.</source>
        <translation>Per quale modello vale la taratura.</translation>
    </message>
    <message>
        <source>Which of its figures.</source>
        <translation>Quale delle sue figure.</translation>
    </message>
    <message>
        <source>Which panel of that figure, by the name of its y axis.</source>
        <translation>Quale pannello di quella figura, secondo il nome del suo asse y.</translation>
    </message>
    <message>
        <source>Which reading of joined data belongs to a time.</source>
        <translation>Quale lettura dei dati uniti corrisponde a un istante.</translation>
    </message>
    <message>
        <source>Which samples of each repetition are used.</source>
        <translation>Quali campioni di ogni ripetizione si usano.</translation>
    </message>
    <message>
        <source>Which states the measurements show, and which sensor would show most.</source>
        <translation>Quali stati sono rivelati dalle misure, e quale sensore rivelerebbe di più.</translation>
    </message>
    <message>
        <source>While the global test fails, set the meter with the largest z aside and solve again.</source>
        <translation>Finché il test globale fallisce, esclude il misuratore con z massimo e risolve di nuovo.</translation>
    </message>
    <message>
        <source>Wide has one column a tag; long has one reading a row.</source>
        <translation>Larga ha una colonna per tag; lunga ha una lettura per riga.</translation>
    </message>
    <message>
        <source>Width</source>
        <translation>Durata</translation>
    </message>
    <message>
        <source>Width (mm)</source>
        <translation>Largh. (mm)</translation>
    </message>
    <message>
        <source>With a model, rank the proposed sets of auxiliary variables and those in `sets`.</source>
        <translation>Con un modello, classifica gli insiemi proposti di variabili ausiliarie e quelli in `sets`.</translation>
    </message>
    <message>
        <source>Without data: run against a simulated plant up to this time.</source>
        <translation>Senza dati: esegue su un impianto simulato fino a questo tempo.</translation>
    </message>
    <message>
        <source>Without it the feedback is static, and y is the measurement less the setpoint.</source>
        <translation>Senza di esso la retroazione è statica, e y è la misura meno il set point.</translation>
    </message>
    <message>
        <source>Without it there is only the arrow.</source>
        <translation>Senza di esso c&apos;è solo la freccia.</translation>
    </message>
    <message>
        <source>Written above the panel.</source>
        <translation>Scritto sopra il pannello.</translation>
    </message>
    <message>
        <source>Written above the panels.</source>
        <translation>Scritto sopra i pannelli.</translation>
    </message>
    <message>
        <source>Written along the axis.</source>
        <translation>Scritta lungo l&apos;asse.</translation>
    </message>
    <message>
        <source>Written under the figure in a report.</source>
        <translation>Scritta sotto la figura in una relazione.</translation>
    </message>
    <message>
        <source>`Kl` in the closed loop.</source>
        <translation>`Kl` nell&apos;anello chiuso.</translation>
    </message>
    <message>
        <source>`Kn` in the closed loop.</source>
        <translation>`Kn` nell&apos;anello chiuso.</translation>
    </message>
    <message>
        <source>`Kq` in the closed loop.</source>
        <translation>`Kq` nell&apos;anello chiuso.</translation>
    </message>
    <message>
        <source>a 400th of the run</source>
        <translation>1/400 della durata</translation>
    </message>
    <message>
        <source>a length of time, such as &quot;10 min&quot; or 0.5</source>
        <translation>una durata, come &quot;10 min&quot; o 0.5</translation>
    </message>
    <message>
        <source>a list of names of columns</source>
        <translation>un elenco di nomi di colonne</translation>
    </message>
    <message>
        <source>a list of names of data</source>
        <translation>un elenco di nomi di dati</translation>
    </message>
    <message>
        <source>a list of names of meters</source>
        <translation>un elenco di nomi di misuratori</translation>
    </message>
    <message>
        <source>a list of names of parameters</source>
        <translation>un elenco di nomi di parametri</translation>
    </message>
    <message>
        <source>a list of names of parameters and states</source>
        <translation>un elenco di nomi di parametri e stati</translation>
    </message>
    <message>
        <source>a list of names of parameters, states and terms</source>
        <translation>un elenco di nomi di parametri, stati e termini</translation>
    </message>
    <message>
        <source>a list of names of states, vars and lets</source>
        <translation>un elenco di nomi di stati, var e let</translation>
    </message>
    <message>
        <source>a list of numbers</source>
        <translation>un elenco di numeri</translation>
    </message>
    <message>
        <source>a list of texts</source>
        <translation>un elenco di testi</translation>
    </message>
    <message>
        <source>a list of two names and a coefficient each, such as [[&quot;a&quot;, &quot;b&quot;, 0.2]]</source>
        <translation>un elenco di terne con due nomi e un coefficiente, come [[&quot;a&quot;, &quot;b&quot;, 0.2]]</translation>
    </message>
    <message>
        <source>a number</source>
        <translation>un numero</translation>
    </message>
    <message>
        <source>a profile if the model has a field</source>
        <translation>un profilo se il modello ha un campo</translation>
    </message>
    <message>
        <source>a start one deviation off</source>
        <translation>partenza a una deviazione</translation>
    </message>
    <message>
        <source>a table of columns, such as { k = &quot;feed&quot; }</source>
        <translation>una tabella di colonne, come { k = &quot;feed&quot; }</translation>
    </message>
    <message>
        <source>a table of expressions, such as { k = &quot;1 + t&quot; }</source>
        <translation>una tabella di espressioni, come { k = &quot;1 + t&quot; }</translation>
    </message>
    <message>
        <source>a table of formulas, such as { x1 = &quot;k*x&quot; }</source>
        <translation>una tabella di formule, come { x1 = &quot;k*x&quot; }</translation>
    </message>
    <message>
        <source>a table of lists of numbers, such as { x = [1, 3, 2] }</source>
        <translation>una tabella di elenchi di numeri, come { x = [1, 3, 2] }</translation>
    </message>
    <message>
        <source>a table of lists, such as { b = [&quot;a&quot;] }</source>
        <translation>una tabella di elenchi, come { b = [&quot;a&quot;] }</translation>
    </message>
    <message>
        <source>a table of numbers, such as { k = 2 }</source>
        <translation>una tabella di numeri, come { k = 2 }</translation>
    </message>
    <message>
        <source>a table of numbers, such as { x = 0.01 }</source>
        <translation>una tabella di numeri, come { x = 0.01 }</translation>
    </message>
    <message>
        <source>a table of ranges, such as { k = [1, 2] }</source>
        <translation>una tabella di intervalli, come { k = [1, 2] }</translation>
    </message>
    <message>
        <source>a table of texts, such as { ratio = &quot;a/b&quot; }</source>
        <translation>una tabella di testi, come { ratio = &quot;a/b&quot; }</translation>
    </message>
    <message>
        <source>a tenth of the leading mode&apos;s</source>
        <translation>un decimo del modo dominante</translation>
    </message>
    <message>
        <source>a whole number</source>
        <translation>un numero intero</translation>
    </message>
    <message>
        <source>above</source>
        <translation>sopra</translation>
    </message>
    <message>
        <source>absolute</source>
        <translation>assoluto</translation>
    </message>
    <message>
        <source>action</source>
        <translation>azione</translation>
    </message>
    <message>
        <source>activation</source>
        <translation>attivazione</translation>
    </message>
    <message>
        <source>add links</source>
        <translation>archi in più</translation>
    </message>
    <message>
        <source>after the delay</source>
        <translation>dopo il ritardo</translation>
    </message>
    <message>
        <source>all</source>
        <translation>tutti</translation>
    </message>
    <message>
        <source>all 1</source>
        <translation>tutti 1</translation>
    </message>
    <message>
        <source>all alike</source>
        <translation>tutti uguali</translation>
    </message>
    <message>
        <source>all but a millionth of the energy</source>
        <translation>tutta l&apos;energia meno un milionesimo</translation>
    </message>
    <message>
        <source>all inputs</source>
        <translation>tutti gli ingressi</translation>
    </message>
    <message>
        <source>all outputs in both</source>
        <translation>tutte le uscite comuni</translation>
    </message>
    <message>
        <source>all rows</source>
        <translation>tutte le righe</translation>
    </message>
    <message>
        <source>all states</source>
        <translation>tutti gli stati</translation>
    </message>
    <message>
        <source>all states and lets</source>
        <translation>tutti gli stati e i let</translation>
    </message>
    <message>
        <source>all stay</source>
        <translation>restano tutti</translation>
    </message>
    <message>
        <source>all terms</source>
        <translation>tutti i termini</translation>
    </message>
    <message>
        <source>all, if none is to be redundant</source>
        <translation>tutte, se non si chiede ridondanza</translation>
    </message>
    <message>
        <source>alpha</source>
        <translation>alfa</translation>
    </message>
    <message>
        <source>amid the unstable part</source>
        <translation>al centro del tratto instabile</translation>
    </message>
    <message>
        <source>an output, or the end of a field</source>
        <translation>un&apos;uscita, o la fine di un campo</translation>
    </message>
    <message>
        <source>another for each start</source>
        <translation>diverso a ogni partenza</translation>
    </message>
    <message>
        <source>any var or state</source>
        <translation>ogni var o stato</translation>
    </message>
    <message>
        <source>arrival</source>
        <translation>arrivo</translation>
    </message>
    <message>
        <source>as in `handle`, or at the start</source>
        <translation>come in `handle`, o all&apos;inizio</translation>
    </message>
    <message>
        <source>as phase_y</source>
        <translation>come phase_y</translation>
    </message>
    <message>
        <source>as proposed</source>
        <translation>come proposto</translation>
    </message>
    <message>
        <source>as the model needs</source>
        <translation>secondo il modello</translation>
    </message>
    <message>
        <source>at</source>
        <translation>a</translation>
    </message>
    <message>
        <source>at once</source>
        <translation>subito</translation>
    </message>
    <message>
        <source>at the Hopf point, or the steady value</source>
        <translation>al punto di Hopf, o il valore stazionario</translation>
    </message>
    <message>
        <source>atol</source>
        <translation>atol</translation>
    </message>
    <message>
        <source>automatic</source>
        <translation>automatico</translation>
    </message>
    <message>
        <source>autoscale</source>
        <translation>autoscala</translation>
    </message>
    <message>
        <source>auxiliary</source>
        <translation>ausiliarie</translation>
    </message>
    <message>
        <source>average</source>
        <translation>media</translation>
    </message>
    <message>
        <source>balances</source>
        <translation>bilanci</translation>
    </message>
    <message>
        <source>band</source>
        <translation>banda</translation>
    </message>
    <message>
        <source>bar</source>
        <translation>barra</translation>
    </message>
    <message>
        <source>batch</source>
        <translation>batch</translation>
    </message>
    <message>
        <source>bdf</source>
        <translation>bdf</translation>
    </message>
    <message>
        <source>best</source>
        <translation>migliore</translation>
    </message>
    <message>
        <source>beta</source>
        <translation>beta</translation>
    </message>
    <message>
        <source>between</source>
        <translation>tra</translation>
    </message>
    <message>
        <source>biases</source>
        <translation>bias</translation>
    </message>
    <message>
        <source>black</source>
        <translation>nero</translation>
    </message>
    <message>
        <source>blue</source>
        <translation>blu</translation>
    </message>
    <message>
        <source>bottom_left</source>
        <translation>in basso a sinistra</translation>
    </message>
    <message>
        <source>bottom_right</source>
        <translation>in basso a destra</translation>
    </message>
    <message>
        <source>bounds</source>
        <translation>estremi</translation>
    </message>
    <message>
        <source>by</source>
        <translation>in base a</translation>
    </message>
    <message>
        <source>by name</source>
        <translation>per nome</translation>
    </message>
    <message>
        <source>by the limits</source>
        <translation>secondo i limiti</translation>
    </message>
    <message>
        <source>by the preset</source>
        <translation>dal formato</translation>
    </message>
    <message>
        <source>by the rule</source>
        <translation>dalla regola</translation>
    </message>
    <message>
        <source>by the size of the change</source>
        <translation>dall&apos;entità della variazione</translation>
    </message>
    <message>
        <source>candidates</source>
        <translation>candidati</translation>
    </message>
    <message>
        <source>check_grid</source>
        <translation>verifica griglia</translation>
    </message>
    <message>
        <source>colour by</source>
        <translation>colora per</translation>
    </message>
    <message>
        <source>columns</source>
        <translation>colonne</translation>
    </message>
    <message>
        <source>comma</source>
        <translation>virgola</translation>
    </message>
    <message>
        <source>common</source>
        <translation>comune</translation>
    </message>
    <message>
        <source>compare</source>
        <translation>confronta</translation>
    </message>
    <message>
        <source>compensate</source>
        <translation>compensa</translation>
    </message>
    <message>
        <source>components</source>
        <translation>componenti</translation>
    </message>
    <message>
        <source>confidence</source>
        <translation>confidenza</translation>
    </message>
    <message>
        <source>constraints</source>
        <translation>vincoli</translation>
    </message>
    <message>
        <source>correlations</source>
        <translation>correlazioni</translation>
    </message>
    <message>
        <source>cost</source>
        <translation>costo</translation>
    </message>
    <message>
        <source>costs</source>
        <translation>costi</translation>
    </message>
    <message>
        <source>cubic gain</source>
        <translation>guad. cubico</translation>
    </message>
    <message>
        <source>cycles</source>
        <translation>cicli</translation>
    </message>
    <message>
        <source>d</source>
        <translation>d</translation>
    </message>
    <message>
        <source>damping</source>
        <translation>smorzamento</translation>
    </message>
    <message>
        <source>dash_dot</source>
        <translation>tratto-punto</translation>
    </message>
    <message>
        <source>dashed</source>
        <translation>tratteggiata</translation>
    </message>
    <message>
        <source>data</source>
        <translation>dati</translation>
    </message>
    <message>
        <source>data set</source>
        <translation>set di dati</translation>
    </message>
    <message>
        <source>dates, t or time</source>
        <translation>date, t o time</translation>
    </message>
    <message>
        <source>day_first</source>
        <translation>prima il giorno</translation>
    </message>
    <message>
        <source>decorrelate</source>
        <translation>decorrela</translation>
    </message>
    <message>
        <source>delays</source>
        <translation>ritardi</translation>
    </message>
    <message>
        <source>design</source>
        <translation>piano</translation>
    </message>
    <message>
        <source>design at</source>
        <translation>progetta a</translation>
    </message>
    <message>
        <source>diagram_y</source>
        <translation>y diagramma</translation>
    </message>
    <message>
        <source>diagrams in</source>
        <translation>diagrammi in</translation>
    </message>
    <message>
        <source>direct</source>
        <translation>diretta</translation>
    </message>
    <message>
        <source>disturbance</source>
        <translation>disturbo</translation>
    </message>
    <message>
        <source>dotted</source>
        <translation>punteggiata</translation>
    </message>
    <message>
        <source>doublings</source>
        <translation>raddoppi</translation>
    </message>
    <message>
        <source>draw</source>
        <translation>traccia</translation>
    </message>
    <message>
        <source>draw order</source>
        <translation>ordine tracciato</translation>
    </message>
    <message>
        <source>dynamic</source>
        <translation>dinamico</translation>
    </message>
    <message>
        <source>each state&apos;s doubt, squared</source>
        <translation>incertezza di ogni stato al quadrato</translation>
    </message>
    <message>
        <source>effort weight</source>
        <translation>peso dello sforzo</translation>
    </message>
    <message>
        <source>eigenvalue</source>
        <translation>autovalore</translation>
    </message>
    <message>
        <source>eigenvalues above 1</source>
        <translation>autovalori sopra 1</translation>
    </message>
    <message>
        <source>ekf</source>
        <translation>ekf</translation>
    </message>
    <message>
        <source>eliminate</source>
        <translation>elimina</translation>
    </message>
    <message>
        <source>end values only</source>
        <translation>solo valori finali</translation>
    </message>
    <message>
        <source>epochs</source>
        <translation>epoche</translation>
    </message>
    <message>
        <source>estimate</source>
        <translation>stima</translation>
    </message>
    <message>
        <source>every</source>
        <translation>ogni</translation>
    </message>
    <message>
        <source>every step</source>
        <translation>ogni passo</translation>
    </message>
    <message>
        <source>exact</source>
        <translation>esatto</translation>
    </message>
    <message>
        <source>exclude rows</source>
        <translation>escludi righe</translation>
    </message>
    <message>
        <source>exclude times</source>
        <translation>escludi tempi</translation>
    </message>
    <message>
        <source>exclude where</source>
        <translation>escludi dove</translation>
    </message>
    <message>
        <source>explain</source>
        <translation>spiega</translation>
    </message>
    <message>
        <source>feedback on</source>
        <translation>retroazione su</translation>
    </message>
    <message>
        <source>filter</source>
        <translation>filtro</translation>
    </message>
    <message>
        <source>fisher</source>
        <translation>fisher</translation>
    </message>
    <message>
        <source>fit</source>
        <translation>adattamento</translation>
    </message>
    <message>
        <source>flow gain</source>
        <translation>guad. flusso</translation>
    </message>
    <message>
        <source>folds</source>
        <translation>gruppi</translation>
    </message>
    <message>
        <source>for up to 8 states</source>
        <translation>fino a 8 stati</translation>
    </message>
    <message>
        <source>forcing</source>
        <translation>forzante</translation>
    </message>
    <message>
        <source>formulas</source>
        <translation>formule</translation>
    </message>
    <message>
        <source>free</source>
        <translation>liberi</translation>
    </message>
    <message>
        <source>from</source>
        <translation>da</translation>
    </message>
    <message>
        <source>from each state&apos;s doubt</source>
        <translation>dall&apos;incertezza degli stati</translation>
    </message>
    <message>
        <source>from the data</source>
        <translation>dai dati</translation>
    </message>
    <message>
        <source>from the residuals</source>
        <translation>dai residui</translation>
    </message>
    <message>
        <source>gain range</source>
        <translation>campo guad.</translation>
    </message>
    <message>
        <source>geometric</source>
        <translation>geometrico</translation>
    </message>
    <message>
        <source>given</source>
        <translation>assegnati</translation>
    </message>
    <message>
        <source>green</source>
        <translation>verde</translation>
    </message>
    <message>
        <source>grey_print</source>
        <translation>stampa in grigi</translation>
    </message>
    <message>
        <source>grid</source>
        <translation>griglia</translation>
    </message>
    <message>
        <source>h</source>
        <translation>h</translation>
    </message>
    <message>
        <source>half</source>
        <translation>metà</translation>
    </message>
    <message>
        <source>handle</source>
        <translation>manipolata</translation>
    </message>
    <message>
        <source>hidden</source>
        <translation>nascosti</translation>
    </message>
    <message>
        <source>hide</source>
        <translation>nascondi</translation>
    </message>
    <message>
        <source>high_gain</source>
        <translation>alto guadagno</translation>
    </message>
    <message>
        <source>history</source>
        <translation>storico</translation>
    </message>
    <message>
        <source>hold</source>
        <translation>mantieni</translation>
    </message>
    <message>
        <source>horizon</source>
        <translation>orizzonte</translation>
    </message>
    <message>
        <source>huber</source>
        <translation>huber</translation>
    </message>
    <message>
        <source>input</source>
        <translation>ingresso</translation>
    </message>
    <message>
        <source>input weight</source>
        <translation>peso ingressi</translation>
    </message>
    <message>
        <source>inputs</source>
        <translation>ingressi</translation>
    </message>
    <message>
        <source>interleave</source>
        <translation>alterna</translation>
    </message>
    <message>
        <source>its own x</source>
        <translation>la propria x</translation>
    </message>
    <message>
        <source>its steady value</source>
        <translation>il valore stazionario</translation>
    </message>
    <message>
        <source>join</source>
        <translation>unisci</translation>
    </message>
    <message>
        <source>kalman</source>
        <translation>kalman</translation>
    </message>
    <message>
        <source>kc</source>
        <translation>kc</translation>
    </message>
    <message>
        <source>kc/20 to 4 kc</source>
        <translation>da kc/20 a 4 kc</translation>
    </message>
    <message>
        <source>keep</source>
        <translation>tieni</translation>
    </message>
    <message>
        <source>lab</source>
        <translation>lab</translation>
    </message>
    <message>
        <source>lab delay (rows)</source>
        <translation>ritardo lab (righe)</translation>
    </message>
    <message>
        <source>lags (rows)</source>
        <translation>ritardi (righe)</translation>
    </message>
    <message>
        <source>latin</source>
        <translation>ipercubo latino</translation>
    </message>
    <message>
        <source>law</source>
        <translation>legge</translation>
    </message>
    <message>
        <source>layer</source>
        <translation>strato</translation>
    </message>
    <message>
        <source>least_squares</source>
        <translation>minimi quadrati</translation>
    </message>
    <message>
        <source>limits</source>
        <translation>limiti</translation>
    </message>
    <message>
        <source>limits from</source>
        <translation>limiti da</translation>
    </message>
    <message>
        <source>lin_sontag</source>
        <translation>lin-sontag</translation>
    </message>
    <message>
        <source>linear</source>
        <translation>lineare</translation>
    </message>
    <message>
        <source>linear gain</source>
        <translation>guad. lineare</translation>
    </message>
    <message>
        <source>log</source>
        <translation>log</translation>
    </message>
    <message>
        <source>long</source>
        <translation>lunga</translation>
    </message>
    <message>
        <source>look ahead</source>
        <translation>predizione</translation>
    </message>
    <message>
        <source>lqr</source>
        <translation>lqr</translation>
    </message>
    <message>
        <source>luenberger</source>
        <translation>luenberger</translation>
    </message>
    <message>
        <source>manipulated</source>
        <translation>manipolate</translation>
    </message>
    <message>
        <source>map range</source>
        <translation>campo mappa</translation>
    </message>
    <message>
        <source>map_parameter</source>
        <translation>parametro mappa</translation>
    </message>
    <message>
        <source>margin</source>
        <translation>margine</translation>
    </message>
    <message>
        <source>margin in</source>
        <translation>margine in</translation>
    </message>
    <message>
        <source>match</source>
        <translation>abbinamento</translation>
    </message>
    <message>
        <source>max action</source>
        <translation>azione max</translation>
    </message>
    <message>
        <source>max step</source>
        <translation>passo max</translation>
    </message>
    <message>
        <source>mcs</source>
        <translation>mcs</translation>
    </message>
    <message>
        <source>mean</source>
        <translation>media</translation>
    </message>
    <message>
        <source>measured</source>
        <translation>misurate</translation>
    </message>
    <message>
        <source>measurements</source>
        <translation>misure</translation>
    </message>
    <message>
        <source>median</source>
        <translation>mediana</translation>
    </message>
    <message>
        <source>meter noise</source>
        <translation>rumore misura</translation>
    </message>
    <message>
        <source>method</source>
        <translation>metodo</translation>
    </message>
    <message>
        <source>min</source>
        <translation>min</translation>
    </message>
    <message>
        <source>min dwell</source>
        <translation>sosta min</translation>
    </message>
    <message>
        <source>model&apos;s data</source>
        <translation>dati modello</translation>
    </message>
    <message>
        <source>modes</source>
        <translation>modi</translation>
    </message>
    <message>
        <source>monitor</source>
        <translation>monitora</translation>
    </message>
    <message>
        <source>month_first</source>
        <translation>prima il mese</translation>
    </message>
    <message>
        <source>most missing</source>
        <translation>max mancanti</translation>
    </message>
    <message>
        <source>move penalty</source>
        <translation>penalità mosse</translation>
    </message>
    <message>
        <source>moves</source>
        <translation>mosse</translation>
    </message>
    <message>
        <source>nearest</source>
        <translation>più vicino</translation>
    </message>
    <message>
        <source>network</source>
        <translation>rete</translation>
    </message>
    <message>
        <source>nmpc</source>
        <translation>nmpc</translation>
    </message>
    <message>
        <source>no arrow</source>
        <translation>senza freccia</translation>
    </message>
    <message>
        <source>no diagrams</source>
        <translation>senza diagrammi</translation>
    </message>
    <message>
        <source>no meters yet</source>
        <translation>nessun misuratore</translation>
    </message>
    <message>
        <source>no parameter</source>
        <translation>nessun parametro</translation>
    </message>
    <message>
        <source>no replay</source>
        <translation>senza replica</translation>
    </message>
    <message>
        <source>noise factor</source>
        <translation>fattore rumore</translation>
    </message>
    <message>
        <source>noise screen</source>
        <translation>filtro rumore</translation>
    </message>
    <message>
        <source>noise seed</source>
        <translation>seme rumore</translation>
    </message>
    <message>
        <source>none</source>
        <translation>nessuno</translation>
    </message>
    <message>
        <source>normal</source>
        <translation>normale</translation>
    </message>
    <message>
        <source>normalisation</source>
        <translation>normalizzazione</translation>
    </message>
    <message>
        <source>not an input</source>
        <translation>non è un ingresso</translation>
    </message>
    <message>
        <source>nothing</source>
        <translation>niente</translation>
    </message>
    <message>
        <source>nowhere</source>
        <translation>mai</translation>
    </message>
    <message>
        <source>objective</source>
        <translation>obiettivo</translation>
    </message>
    <message>
        <source>observable</source>
        <translation>osservabili</translation>
    </message>
    <message>
        <source>on line</source>
        <translation>in linea</translation>
    </message>
    <message>
        <source>once it has settled</source>
        <translation>una volta a regime</translation>
    </message>
    <message>
        <source>one of automatic, bdf and rosenbrock</source>
        <translation>uno tra automatic, bdf e rosenbrock</translation>
    </message>
    <message>
        <source>one of automatic, relative and absolute</source>
        <translation>uno tra automatic, relative e absolute</translation>
    </message>
    <message>
        <source>one of best, top_left, top_right, bottom_left, bottom_right, above, common and none</source>
        <translation>uno tra best, top_left, top_right, bottom_left, bottom_right, above, common e none</translation>
    </message>
    <message>
        <source>one of blue, vermilion, green, purple, orange, sky and black</source>
        <translation>uno tra blue, vermilion, green, purple, orange, sky e black</translation>
    </message>
    <message>
        <source>one of comma, semicolon, tab, space and bar</source>
        <translation>uno tra comma, semicolon, tab, space e bar</translation>
    </message>
    <message>
        <source>one of day_first, month_first and year_first</source>
        <translation>uno tra day_first, month_first e year_first</translation>
    </message>
    <message>
        <source>one of direct and reverse</source>
        <translation>uno tra direct e reverse</translation>
    </message>
    <message>
        <source>one of dynamic, static and nmpc</source>
        <translation>uno tra dynamic, static e nmpc</translation>
    </message>
    <message>
        <source>one of eigenvalue and q2</source>
        <translation>uno tra eigenvalue e q2</translation>
    </message>
    <message>
        <source>one of hold and linear</source>
        <translation>uno tra hold e linear</translation>
    </message>
    <message>
        <source>one of kalman, luenberger, ekf, ukf, high_gain, sliding_mode and geometric</source>
        <translation>uno tra kalman, luenberger, ekf, ukf, high_gain, sliding_mode e geometric</translation>
    </message>
    <message>
        <source>one of least_squares, huber and welsch</source>
        <translation>uno tra least_squares, huber e welsch</translation>
    </message>
    <message>
        <source>one of linear and fisher</source>
        <translation>uno tra linear e fisher</translation>
    </message>
    <message>
        <source>one of linear and log</source>
        <translation>uno tra linear e log</translation>
    </message>
    <message>
        <source>one of lqr and lin_sontag</source>
        <translation>uno tra lqr e lin_sontag</translation>
    </message>
    <message>
        <source>one of lqr and mcs</source>
        <translation>uno tra lqr e mcs</translation>
    </message>
    <message>
        <source>one of mean, median, previous, nearest and linear</source>
        <translation>uno tra mean, median, previous, nearest e linear</translation>
    </message>
    <message>
        <source>one of median and mean</source>
        <translation>uno tra median e mean</translation>
    </message>
    <message>
        <source>one of none, network and regression</source>
        <translation>uno tra none, network e regression</translation>
    </message>
    <message>
        <source>one of none, network, regression and given</source>
        <translation>uno tra none, network, regression e given</translation>
    </message>
    <message>
        <source>one of normal, uniform, latin, grid and sweep</source>
        <translation>uno tra normal, uniform, latin, grid e sweep</translation>
    </message>
    <message>
        <source>one of point and comma</source>
        <translation>uno tra point e comma</translation>
    </message>
    <message>
        <source>one of previous, nearest, linear and exact</source>
        <translation>uno tra previous, nearest, linear e exact</translation>
    </message>
    <message>
        <source>one of s, min, h and d</source>
        <translation>uno tra s, min, h e d</translation>
    </message>
    <message>
        <source>one of sampling and arrival</source>
        <translation>uno tra sampling e arrival</translation>
    </message>
    <message>
        <source>one of solid, dashed, dotted, dash_dot, short_dashes and points</source>
        <translation>uno tra solid, dashed, dotted, dash_dot, short_dashes e points</translation>
    </message>
    <message>
        <source>one of table, window and history</source>
        <translation>uno tra table, window e history</translation>
    </message>
    <message>
        <source>one of tangent and fit</source>
        <translation>uno tra tangent e fit</translation>
    </message>
    <message>
        <source>one of tanh, sigmoid and linear</source>
        <translation>uno tra tanh, sigmoid e linear</translation>
    </message>
    <message>
        <source>one of terms and balances</source>
        <translation>uno tra terms e balances</translation>
    </message>
    <message>
        <source>one of two_columns, one_column, slide and grey_print</source>
        <translation>uno tra two_columns, one_column, slide e grey_print</translation>
    </message>
    <message>
        <source>one of wide and long</source>
        <translation>uno tra wide e long</translation>
    </message>
    <message>
        <source>one run</source>
        <translation>una prova</translation>
    </message>
    <message>
        <source>one_column</source>
        <translation>una colonna</translation>
    </message>
    <message>
        <source>orange</source>
        <translation>arancione</translation>
    </message>
    <message>
        <source>order</source>
        <translation>ordine</translation>
    </message>
    <message>
        <source>outliers</source>
        <translation>outlier</translation>
    </message>
    <message>
        <source>output</source>
        <translation>uscita</translation>
    </message>
    <message>
        <source>outputs</source>
        <translation>uscite</translation>
    </message>
    <message>
        <source>parameter</source>
        <translation>parametro</translation>
    </message>
    <message>
        <source>parameters</source>
        <translation>parametri</translation>
    </message>
    <message>
        <source>parents</source>
        <translation>genitori</translation>
    </message>
    <message>
        <source>percent</source>
        <translation>percento</translation>
    </message>
    <message>
        <source>periods</source>
        <translation>periodi</translation>
    </message>
    <message>
        <source>phase_x</source>
        <translation>x fase</translation>
    </message>
    <message>
        <source>phase_y</source>
        <translation>y fase</translation>
    </message>
    <message>
        <source>plant</source>
        <translation>impianto</translation>
    </message>
    <message>
        <source>plant noise</source>
        <translation>rumore impianto</translation>
    </message>
    <message>
        <source>plant&apos;s data</source>
        <translation>dati impianto</translation>
    </message>
    <message>
        <source>plot across</source>
        <translation>in ascissa</translation>
    </message>
    <message>
        <source>plot up</source>
        <translation>in ordinata</translation>
    </message>
    <message>
        <source>point</source>
        <translation>punto</translation>
    </message>
    <message>
        <source>point limits</source>
        <translation>limiti dei punti</translation>
    </message>
    <message>
        <source>point weights</source>
        <translation>pesi dei punti</translation>
    </message>
    <message>
        <source>points</source>
        <translation>punti</translation>
    </message>
    <message>
        <source>poles</source>
        <translation>poli</translation>
    </message>
    <message>
        <source>portrait</source>
        <translation>ritratto</translation>
    </message>
    <message>
        <source>previous</source>
        <translation>precedente</translation>
    </message>
    <message>
        <source>priors</source>
        <translation>a priori</translation>
    </message>
    <message>
        <source>process noise</source>
        <translation>rumore processo</translation>
    </message>
    <message>
        <source>profile</source>
        <translation>profilo</translation>
    </message>
    <message>
        <source>profiles</source>
        <translation>profili</translation>
    </message>
    <message>
        <source>propose</source>
        <translation>proponi</translation>
    </message>
    <message>
        <source>purple</source>
        <translation>viola</translation>
    </message>
    <message>
        <source>q2</source>
        <translation>q2</translation>
    </message>
    <message>
        <source>quadratic gain</source>
        <translation>guad. quadratico</translation>
    </message>
    <message>
        <source>ramp time</source>
        <translation>durata rampa</translation>
    </message>
    <message>
        <source>range</source>
        <translation>intervallo</translation>
    </message>
    <message>
        <source>ranges</source>
        <translation>intervalli</translation>
    </message>
    <message>
        <source>rank sets</source>
        <translation>ordina insiemi</translation>
    </message>
    <message>
        <source>rate</source>
        <translation>velocità</translation>
    </message>
    <message>
        <source>readings</source>
        <translation>letture</translation>
    </message>
    <message>
        <source>redrawn every</source>
        <translation>estratto ogni</translation>
    </message>
    <message>
        <source>redundant</source>
        <translation>ridondanti</translation>
    </message>
    <message>
        <source>refit the best</source>
        <translation>riadatta i migliori</translation>
    </message>
    <message>
        <source>regression</source>
        <translation>regressione</translation>
    </message>
    <message>
        <source>regularisation</source>
        <translation>regolarizzazione</translation>
    </message>
    <message>
        <source>relative</source>
        <translation>relativo</translation>
    </message>
    <message>
        <source>remove links</source>
        <translation>archi in meno</translation>
    </message>
    <message>
        <source>rename</source>
        <translation>rinomina</translation>
    </message>
    <message>
        <source>repetition</source>
        <translation>ripetizione</translation>
    </message>
    <message>
        <source>repetitions</source>
        <translation>ripetizioni</translation>
    </message>
    <message>
        <source>replay with</source>
        <translation>replica con</translation>
    </message>
    <message>
        <source>reported</source>
        <translation>comunicato</translation>
    </message>
    <message>
        <source>required</source>
        <translation>obbligatorio</translation>
    </message>
    <message>
        <source>resample</source>
        <translation>ricampiona</translation>
    </message>
    <message>
        <source>resample every</source>
        <translation>ricampiona ogni</translation>
    </message>
    <message>
        <source>resamples</source>
        <translation>ricampionamenti</translation>
    </message>
    <message>
        <source>residuals</source>
        <translation>residui</translation>
    </message>
    <message>
        <source>response</source>
        <translation>risposta</translation>
    </message>
    <message>
        <source>responses, y</source>
        <translation>risposte, y</translation>
    </message>
    <message>
        <source>reverse</source>
        <translation>inversa</translation>
    </message>
    <message>
        <source>rosenbrock</source>
        <translation>rosenbrock</translation>
    </message>
    <message>
        <source>row</source>
        <translation>riga</translation>
    </message>
    <message>
        <source>rows</source>
        <translation>righe</translation>
    </message>
    <message>
        <source>rows from 1, such as &quot;5, 17-20&quot;</source>
        <translation>righe contate da 1, come &quot;5, 17-20&quot;</translation>
    </message>
    <message>
        <source>rows have times</source>
        <translation>righe con tempi</translation>
    </message>
    <message>
        <source>rows stay</source>
        <translation>righe invariate</translation>
    </message>
    <message>
        <source>rtol</source>
        <translation>rtol</translation>
    </message>
    <message>
        <source>rule</source>
        <translation>regola</translation>
    </message>
    <message>
        <source>s</source>
        <translation>s</translation>
    </message>
    <message>
        <source>sample time</source>
        <translation>periodo camp.</translation>
    </message>
    <message>
        <source>samples</source>
        <translation>campioni</translation>
    </message>
    <message>
        <source>sampling</source>
        <translation>campionamento</translation>
    </message>
    <message>
        <source>saturate</source>
        <translation>satura</translation>
    </message>
    <message>
        <source>scales</source>
        <translation>scale</translation>
    </message>
    <message>
        <source>seed</source>
        <translation>seme</translation>
    </message>
    <message>
        <source>segments</source>
        <translation>segmenti</translation>
    </message>
    <message>
        <source>semicolon</source>
        <translation>punto e virgola</translation>
    </message>
    <message>
        <source>sensor variance</source>
        <translation>varianza sensore</translation>
    </message>
    <message>
        <source>sensor.activation</source>
        <translation>sensor.activation</translation>
    </message>
    <message>
        <source>sensor.columns</source>
        <translation>sensor.columns</translation>
    </message>
    <message>
        <source>sensor.high</source>
        <translation>sensor.high</translation>
    </message>
    <message>
        <source>sensor.lab_delay</source>
        <translation>sensor.lab_delay</translation>
    </message>
    <message>
        <source>sensor.lags</source>
        <translation>sensor.lags</translation>
    </message>
    <message>
        <source>sensor.linear</source>
        <translation>sensor.linear</translation>
    </message>
    <message>
        <source>sensor.low</source>
        <translation>sensor.low</translation>
    </message>
    <message>
        <source>sensor.spacing</source>
        <translation>sensor.spacing</translation>
    </message>
    <message>
        <source>sensor.target</source>
        <translation>sensor.target</translation>
    </message>
    <message>
        <source>sensor.trained_on</source>
        <translation>sensor.trained_on</translation>
    </message>
    <message>
        <source>sensor.unit</source>
        <translation>sensor.unit</translation>
    </message>
    <message>
        <source>sensor.weights</source>
        <translation>sensor.weights</translation>
    </message>
    <message>
        <source>set</source>
        <translation>imposta</translation>
    </message>
    <message>
        <source>set aside</source>
        <translation>esclusi</translation>
    </message>
    <message>
        <source>setpoint</source>
        <translation>set point</translation>
    </message>
    <message>
        <source>setpoint step</source>
        <translation>gradino set point</translation>
    </message>
    <message>
        <source>sets</source>
        <translation>insiemi</translation>
    </message>
    <message>
        <source>shape</source>
        <translation>forma</translation>
    </message>
    <message>
        <source>short_dashes</source>
        <translation>tratti brevi</translation>
    </message>
    <message>
        <source>show</source>
        <translation>mostra</translation>
    </message>
    <message>
        <source>sigma</source>
        <translation>sigma</translation>
    </message>
    <message>
        <source>sigmas</source>
        <translation>valori sigma</translation>
    </message>
    <message>
        <source>sigmoid</source>
        <translation>sigmoide</translation>
    </message>
    <message>
        <source>signals</source>
        <translation>segnali</translation>
    </message>
    <message>
        <source>sky</source>
        <translation>celeste</translation>
    </message>
    <message>
        <source>slide</source>
        <translation>diapositiva</translation>
    </message>
    <message>
        <source>sliding_mode</source>
        <translation>sliding mode</translation>
    </message>
    <message>
        <source>slow</source>
        <translation>lenti</translation>
    </message>
    <message>
        <source>slowly</source>
        <translation>lentamente</translation>
    </message>
    <message>
        <source>solid</source>
        <translation>continua</translation>
    </message>
    <message>
        <source>solver</source>
        <translation>solutore</translation>
    </message>
    <message>
        <source>space</source>
        <translation>spazio</translation>
    </message>
    <message>
        <source>speed</source>
        <translation>velocità</translation>
    </message>
    <message>
        <source>spread</source>
        <translation>dispersione</translation>
    </message>
    <message>
        <source>stamped</source>
        <translation>datata a</translation>
    </message>
    <message>
        <source>start variance</source>
        <translation>varianza iniziale</translation>
    </message>
    <message>
        <source>starts</source>
        <translation>partenze</translation>
    </message>
    <message>
        <source>state weight</source>
        <translation>peso stati</translation>
    </message>
    <message>
        <source>static</source>
        <translation>statico</translation>
    </message>
    <message>
        <source>steady gain</source>
        <translation>guad. a regime</translation>
    </message>
    <message>
        <source>step</source>
        <translation>gradino</translation>
    </message>
    <message>
        <source>step time</source>
        <translation>istante gradino</translation>
    </message>
    <message>
        <source>subset by</source>
        <translation>seleziona per</translation>
    </message>
    <message>
        <source>subset range</source>
        <translation>campo selezione</translation>
    </message>
    <message>
        <source>subset size</source>
        <translation>dim. sottoinsieme</translation>
    </message>
    <message>
        <source>subsets</source>
        <translation>sottoinsiemi</translation>
    </message>
    <message>
        <source>sweep</source>
        <translation>scansione</translation>
    </message>
    <message>
        <source>tab</source>
        <translation>tab</translation>
    </message>
    <message>
        <source>table</source>
        <translation>tabella</translation>
    </message>
    <message>
        <source>tags</source>
        <translation>tag</translation>
    </message>
    <message>
        <source>tangent</source>
        <translation>tangente</translation>
    </message>
    <message>
        <source>tanh</source>
        <translation>tanh</translation>
    </message>
    <message>
        <source>target</source>
        <translation>target</translation>
    </message>
    <message>
        <source>targets</source>
        <translation>target</translation>
    </message>
    <message>
        <source>td</source>
        <translation>td</translation>
    </message>
    <message>
        <source>ten times the plant&apos;s</source>
        <translation>dieci volte l&apos;impianto</translation>
    </message>
    <message>
        <source>terms</source>
        <translation>termini</translation>
    </message>
    <message>
        <source>test from row</source>
        <translation>test dalla riga</translation>
    </message>
    <message>
        <source>text in quotes</source>
        <translation>testo tra virgolette</translation>
    </message>
    <message>
        <source>that of 5 % of the reading&apos;s doubt</source>
        <translation>dal 5 % dell&apos;incertezza della lettura</translation>
    </message>
    <message>
        <source>the analysis&apos;s</source>
        <translation>dall&apos;analisi</translation>
    </message>
    <message>
        <source>the analysis&apos;s name, in an overlay</source>
        <translation>il nome dell&apos;analisi, se sovrapposta</translation>
    </message>
    <message>
        <source>the column of its name</source>
        <translation>la colonna omonima</translation>
    </message>
    <message>
        <source>the data&apos;s own</source>
        <translation>come nei dati</translation>
    </message>
    <message>
        <source>the first</source>
        <translation>la prima voce</translation>
    </message>
    <message>
        <source>the first fields</source>
        <translation>i primi campi</translation>
    </message>
    <message>
        <source>the first slider, by a tenth</source>
        <translation>il primo cursore, di un decimo</translation>
    </message>
    <message>
        <source>the first state</source>
        <translation>il primo stato</translation>
    </message>
    <message>
        <source>the first states</source>
        <translation>i primi stati</translation>
    </message>
    <message>
        <source>the first that suits</source>
        <translation>il primo adatto</translation>
    </message>
    <message>
        <source>the first three</source>
        <translation>i primi tre</translation>
    </message>
    <message>
        <source>the first with a range</source>
        <translation>il primo con intervallo</translation>
    </message>
    <message>
        <source>the gain only</source>
        <translation>solo il guadagno</translation>
    </message>
    <message>
        <source>the handles&apos; weights</source>
        <translation>i pesi delle manipolate</translation>
    </message>
    <message>
        <source>the last</source>
        <translation>l&apos;ultima</translation>
    </message>
    <message>
        <source>the last column</source>
        <translation>l&apos;ultima colonna</translation>
    </message>
    <message>
        <source>the last fifth of the samples</source>
        <translation>l&apos;ultimo quinto dei campioni</translation>
    </message>
    <message>
        <source>the measurement</source>
        <translation>la misura</translation>
    </message>
    <message>
        <source>the model&apos;s</source>
        <translation>dal modello</translation>
    </message>
    <message>
        <source>the model&apos;s, made faster</source>
        <translation>quelli del modello, accelerati</translation>
    </message>
    <message>
        <source>the most likely, or 1 if the noise is given</source>
        <translation>il più verosimile, o 1 se il rumore è dato</translation>
    </message>
    <message>
        <source>the name of a column</source>
        <translation>il nome di una colonna</translation>
    </message>
    <message>
        <source>the name of a parameter</source>
        <translation>il nome di un parametro</translation>
    </message>
    <message>
        <source>the name of a state, var or let</source>
        <translation>il nome di uno stato, var o let</translation>
    </message>
    <message>
        <source>the name of data</source>
        <translation>il nome di un set di dati</translation>
    </message>
    <message>
        <source>the names of two different parameters</source>
        <translation>i nomi di due parametri diversi</translation>
    </message>
    <message>
        <source>the next with a range</source>
        <translation>il successivo con intervallo</translation>
    </message>
    <message>
        <source>the operating point</source>
        <translation>il punto operativo</translation>
    </message>
    <message>
        <source>the scatter of the readings</source>
        <translation>la dispersione delle letture</translation>
    </message>
    <message>
        <source>the second state</source>
        <translation>il secondo stato</translation>
    </message>
    <message>
        <source>the seed</source>
        <translation>il seme</translation>
    </message>
    <message>
        <source>the slider&apos;s range</source>
        <translation>l&apos;intervallo del cursore</translation>
    </message>
    <message>
        <source>the sliders&apos; ranges</source>
        <translation>gli intervalli dei cursori</translation>
    </message>
    <message>
        <source>the start only</source>
        <translation>solo l&apos;inizio</translation>
    </message>
    <message>
        <source>the weights</source>
        <translation>i pesi</translation>
    </message>
    <message>
        <source>the whole run</source>
        <translation>l&apos;intera prova</translation>
    </message>
    <message>
        <source>their ranges</source>
        <translation>i loro intervalli</translation>
    </message>
    <message>
        <source>theory</source>
        <translation>teoria</translation>
    </message>
    <message>
        <source>those with an alarm</source>
        <translation>quelle in allarme</translation>
    </message>
    <message>
        <source>three time constants</source>
        <translation>tre costanti di tempo</translation>
    </message>
    <message>
        <source>ti</source>
        <translation>ti</translation>
    </message>
    <message>
        <source>time</source>
        <translation>tempo</translation>
    </message>
    <message>
        <source>times</source>
        <translation>tempi</translation>
    </message>
    <message>
        <source>to</source>
        <translation>a</translation>
    </message>
    <message>
        <source>to be picked</source>
        <translation>da scegliere</translation>
    </message>
    <message>
        <source>to fit</source>
        <translation>su misura</translation>
    </message>
    <message>
        <source>to suit each state</source>
        <translation>secondo lo stato</translation>
    </message>
    <message>
        <source>to suit the loop</source>
        <translation>secondo l&apos;anello</translation>
    </message>
    <message>
        <source>to suit the model</source>
        <translation>secondo il modello</translation>
    </message>
    <message>
        <source>to tell them apart</source>
        <translation>per distinguerle</translation>
    </message>
    <message>
        <source>top_left</source>
        <translation>in alto a sinistra</translation>
    </message>
    <message>
        <source>top_right</source>
        <translation>in alto a destra</translation>
    </message>
    <message>
        <source>true or false</source>
        <translation>true o false</translation>
    </message>
    <message>
        <source>truth</source>
        <translation>valori veri</translation>
    </message>
    <message>
        <source>tune by</source>
        <translation>taratura</translation>
    </message>
    <message>
        <source>twice its spacing</source>
        <translation>il doppio del suo passo</translation>
    </message>
    <message>
        <source>two numbers, [low, high]</source>
        <translation>due numeri, [min, max]</translation>
    </message>
    <message>
        <source>two ranges, [[low, high], [low, high]]</source>
        <translation>due intervalli, [[min, max], [min, max]]</translation>
    </message>
    <message>
        <source>two_columns</source>
        <translation>due colonne</translation>
    </message>
    <message>
        <source>ukf</source>
        <translation>ukf</translation>
    </message>
    <message>
        <source>uniform</source>
        <translation>uniforme</translation>
    </message>
    <message>
        <source>until</source>
        <translation>fino a</translation>
    </message>
    <message>
        <source>until it settles</source>
        <translation>fino a regime</translation>
    </message>
    <message>
        <source>up to half the horizon</source>
        <translation>fino a metà orizzonte</translation>
    </message>
    <message>
        <source>validation</source>
        <translation>validazione</translation>
    </message>
    <message>
        <source>variables, x</source>
        <translation>variabili, x</translation>
    </message>
    <message>
        <source>vermilion</source>
        <translation>vermiglio</translation>
    </message>
    <message>
        <source>view</source>
        <translation>vista</translation>
    </message>
    <message>
        <source>weights</source>
        <translation>pesi</translation>
    </message>
    <message>
        <source>welsch</source>
        <translation>welsch</translation>
    </message>
    <message>
        <source>what predicts the readings best</source>
        <translation>ciò che predice meglio le letture</translation>
    </message>
    <message>
        <source>wide</source>
        <translation>larga</translation>
    </message>
    <message>
        <source>window</source>
        <translation>finestra</translation>
    </message>
    <message>
        <source>within</source>
        <translation>entro</translation>
    </message>
    <message>
        <source>x</source>
        <translation>x</translation>
    </message>
    <message>
        <source>x from</source>
        <translation>x da</translation>
    </message>
    <message>
        <source>x label</source>
        <translation>titolo x</translation>
    </message>
    <message>
        <source>x scale</source>
        <translation>scala x</translation>
    </message>
    <message>
        <source>x to</source>
        <translation>x a</translation>
    </message>
    <message>
        <source>y</source>
        <translation>y</translation>
    </message>
    <message>
        <source>y from</source>
        <translation>y da</translation>
    </message>
    <message>
        <source>y label</source>
        <translation>titolo y</translation>
    </message>
    <message>
        <source>y scale</source>
        <translation>scala y</translation>
    </message>
    <message>
        <source>y to</source>
        <translation>y a</translation>
    </message>
    <message>
        <source>year_first</source>
        <translation>prima l&apos;anno</translation>
    </message>
    <message>
        <source>An exothermic stirred tank with three steady states. With its coolant at 305 K it oscillates.</source>
        <translation>Un reattore agitato esotermico con tre stati stazionari. Con il refrigerante a 305 K oscilla.</translation>
    </message>
    <message>
        <source>In A → B → C, measuring B shows A too, but not the other way round. A quick observer pays in noise.</source>
        <translation>In A → B → C, misurare B rivela anche A, ma non viceversa. Un osservatore rapido paga in rumore.</translation>
    </message>
    <message>
        <source>PCA learns a normal run of a simulated reactor, and catches the fouling of its jacket.</source>
        <translation>La PCA apprende la marcia normale di un reattore simulato e rileva lo sporcamento della camicia.</translation>
    </message>
    <message>
        <source>When each batch was measured; the data has one row a batch. For a time series, use a search for the cause.</source>
        <translation>Quando è stato misurato ogni batch; i dati hanno una riga per batch. Per una serie temporale, usa la ricerca della causa.</translation>
    </message>
    <message>
        <source>all but the inputs</source>
        <translation>tutti tranne gli ingressi</translation>
    </message>
    <message>
        <source>all with a column</source>
        <translation>tutte con una colonna</translation>
    </message>
    <message>
        <source>by the columns</source>
        <translation>secondo le colonne</translation>
    </message>
    <message>
        <source>The unit of t, such as s, min or h, for the labels and the data of all this model&apos;s analyses.</source>
        <translation>L&apos;unità di t, come s, min o h, per le etichette e i dati di tutte le analisi di questo modello.</translation>
    </message>
    <message>
        <source>Unit of t</source>
        <translation>Unità di t</translation>
    </message>
    <message>
        <source>Look for steady states, and draw their diagram. A batch has none.</source>
        <translation>Cerca gli stati stazionari e ne traccia il diagramma. Un batch non ne ha.</translation>
    </message>
    <message>
        <source>unit of t</source>
        <translation>unità di t</translation>
    </message>
    <message>
        <source>unless the model is a batch</source>
        <translation>salvo che il modello sia un batch</translation>
    </message>
    <message>
        <source>Beyond the training range, the linear fit takes over by degrees, or the network goes on alone.</source>
        <translation>Oltre l&apos;intervallo di addestramento subentra gradualmente la regressione lineare, oppure prosegue la sola rete.</translation>
    </message>
    <message>
        <source>For trajectories, the column that gives t. Dates and times of day count from each run&apos;s first row.</source>
        <translation>Per le traiettorie, la colonna che dà t. Date e ore del giorno contano dalla prima riga di ogni prova.</translation>
    </message>
    <message>
        <source>How many principal components span the model&apos;s plane.</source>
        <translation>Quante componenti principali generano il piano del modello.</translation>
    </message>
    <message>
        <source>Keep the components with an eigenvalue above the average, or fewer if those would hide outliers; or keep those that raise the cross-validated Q2.</source>
        <translation>Tiene le componenti con autovalore sopra la media, o meno se queste nasconderebbero i valori anomali; oppure quelle che aumentano il Q2 in convalida incrociata.</translation>
    </message>
    <message>
        <source>Keeps SIMC&apos;s integral time when `kc` is given and `ti` is not. Typing a gain in the window sets it.</source>
        <translation>Mantiene il tempo integrale SIMC quando `kc` è dato e `ti` no. Si attiva digitando un guadagno nella finestra.</translation>
    </message>
    <message>
        <source>Not missing</source>
        <translation>Non mancanti</translation>
    </message>
    <message>
        <source>Numbers that are true readings here, although they often mean no reading, such as -999.</source>
        <translation>Numeri che qui sono vere letture, benché spesso indichino una lettura mancante, come -999.</translation>
    </message>
    <message>
        <source>Of the PLS model that ranks the inputs for each output.</source>
        <translation>Del modello PLS che ordina gli ingressi per ogni uscita.</translation>
    </message>
    <message>
        <source>SIMC&apos;s without `kc`, else none</source>
        <translation>quello SIMC senza `kc`, altrimenti nessuno</translation>
    </message>
    <message>
        <source>Set F1 aside</source>
        <translation>Escludi F1</translation>
    </message>
    <message>
        <source>Set F6 aside</source>
        <translation>Escludi F6</translation>
    </message>
    <message>
        <source>The column that gives t. Dates and times of day count from the first row.</source>
        <translation>La colonna che dà t. Date e ore del giorno contano dalla prima riga.</translation>
    </message>
    <message>
        <source>The encoding of a text file that is not Unicode. The default is Windows-1252.</source>
        <translation>La codifica di un file di testo che non è Unicode. Quella predefinita è Windows-1252.</translation>
    </message>
    <message>
        <source>The share of its range by which an input must exceed it for the linear baseline to take over in full.</source>
        <translation>La frazione del proprio intervallo di cui un ingresso deve superarlo perché subentri del tutto il riferimento lineare.</translation>
    </message>
    <message>
        <source>The unit of a column, where the file gives none or a wrong one. Its numbers stay as they are.</source>
        <translation>L&apos;unità di una colonna, dove il file non ne dà una o ne dà una errata. I suoi numeri restano invariati.</translation>
    </message>
    <message>
        <source>The units of the training data, to which other data is converted.</source>
        <translation>Le unità dei dati di addestramento, nelle quali sono convertiti gli altri dati.</translation>
    </message>
    <message>
        <source>The offset from UTC of dates that state none, as it was at the time, such as UTC+2.</source>
        <translation>Lo scarto da UTC delle date che non ne indicano uno, quale era allora, come UTC+2.</translation>
    </message>
    <message>
        <source>Time zone</source>
        <translation>Fuso orario</translation>
    </message>
    <message>
        <source>Times without a date</source>
        <translation>Orari senza data</translation>
    </message>
    <message>
        <source>Whether 12:30 is a time of day, or the hours and minutes or the minutes and seconds since a run began.</source>
        <translation>Se 12:30 è un&apos;ora del giorno, oppure le ore e i minuti o i minuti e i secondi dall&apos;inizio di una prova.</translation>
    </message>
    <message>
        <source>a table of units, such as { T = &quot;K&quot; }</source>
        <translation>una tabella di unità, come { T = &quot;K&quot; }</translation>
    </message>
    <message>
        <source>all numbers but the time and row counters</source>
        <translation>tutti i numeri tranne il tempo e i contatori di riga</translation>
    </message>
    <message>
        <source>all other numbers but row counters and what is derived from y</source>
        <translation>tutti gli altri numeri tranne i contatori di riga e ciò che deriva da y</translation>
    </message>
    <message>
        <source>all other numbers but the time, row counters and what is derived from the target</source>
        <translation>tutti gli altri numeri tranne il tempo, i contatori di riga e ciò che deriva dalla variabile da stimare</translation>
    </message>
    <message>
        <source>as read</source>
        <translation>come lette</translation>
    </message>
    <message>
        <source>automatic Ti</source>
        <translation>Ti automatico</translation>
    </message>
    <message>
        <source>extrapolate</source>
        <translation>estrapolazione</translation>
    </message>
    <message>
        <source>hours_minutes</source>
        <translation>ore e minuti</translation>
    </message>
    <message>
        <source>minutes_seconds</source>
        <translation>minuti e secondi</translation>
    </message>
    <message>
        <source>not known</source>
        <translation>non note</translation>
    </message>
    <message>
        <source>one of linear and network</source>
        <translation>uno tra linear e network</translation>
    </message>
    <message>
        <source>one of time_of_day, hours_minutes and minutes_seconds</source>
        <translation>uno tra time_of_day, hours_minutes e minutes_seconds</translation>
    </message>
    <message>
        <source>sensor.fade</source>
        <translation>sensor.fade</translation>
    </message>
    <message>
        <source>sensor.units</source>
        <translation>sensor.units</translation>
    </message>
    <message>
        <source>small enough to be linear, or as in the data</source>
        <translation>abbastanza piccolo da essere lineare, o come nei dati</translation>
    </message>
    <message>
        <source>that of its rates</source>
        <translation>quella delle sue velocità</translation>
    </message>
    <message>
        <source>the dead time, or longer for stability</source>
        <translation>il tempo morto, o di più per la stabilità</translation>
    </message>
    <message>
        <source>the fit for data, else the tangent</source>
        <translation>la regressione per i dati, altrimenti la tangente</translation>
    </message>
    <message>
        <source>the network extrapolates</source>
        <translation>la rete estrapola</translation>
    </message>
    <message>
        <source>time_of_day</source>
        <translation>ora del giorno</translation>
    </message>
    <message>
        <source>units</source>
        <translation>unità</translation>
    </message>
    <message>
        <source>up to 1 % if all else is at rest</source>
        <translation>fino all&apos;1 % se tutto il resto è a riposo</translation>
    </message>
</context>
<context>
    <name>QObject</name>
    <message>
        <source>The method, its results and its limits</source>
        <translation>Il metodo, i suoi risultati e i suoi limiti</translation>
    </message>
    <message>
        <source>Options</source>
        <translation>Opzioni</translation>
    </message>
    <message>
        <source>Retort manual</source>
        <translation>Manuale di Retort</translation>
    </message>
    <message>
        <source>Back</source>
        <translation>Indietro</translation>
    </message>
    <message>
        <source>The page before (Alt+Left)</source>
        <translation>La pagina precedente (Alt+Sinistra)</translation>
    </message>
    <message>
        <source>Contents</source>
        <translation>Indice</translation>
    </message>
    <message>
        <source>All pages of the manual</source>
        <translation>Tutte le pagine del manuale</translation>
    </message>
    <message>
        <source>Find in this page</source>
        <translation>Trova nella pagina</translation>
    </message>
    <message>
        <source>Save</source>
        <translation>Salva</translation>
    </message>
    <message>
        <source>Open</source>
        <translation>Apri</translation>
    </message>
    <message>
        <source>1 row</source>
        <translation>1 riga</translation>
    </message>
    <message>
        <source>%L1 rows</source>
        <translation>%L1 righe</translation>
    </message>
    <message>
        <source>Writing %1…</source>
        <translation>Scrittura di %1…</translation>
    </message>
    <message>
        <source>The file was not saved.</source>
        <translation>Il file non è stato salvato.</translation>
    </message>
    <message>
        <source>Import a file…</source>
        <translation>Importa un file…</translation>
    </message>
    <message>
        <source>Choose…</source>
        <translation>Scegli…</translation>
    </message>
    <message>
        <source>%1 columns…</source>
        <translation>%1 colonne…</translation>
    </message>
    <message>
        <source>%1 names…</source>
        <translation>%1 nomi…</translation>
    </message>
    <message>
        <source>%1 (detected)</source>
        <translation>%1 (rilevato)</translation>
    </message>
    <message>
        <source>Add a column…</source>
        <translation>Aggiungi colonna…</translation>
    </message>
    <message>
        <source>Add a meter</source>
        <translation>Aggiungi misuratore</translation>
    </message>
    <message>
        <source>Add a column</source>
        <translation>Aggiungi colonna</translation>
    </message>
    <message>
        <source>Add an input</source>
        <translation>Aggiungi ingresso</translation>
    </message>
    <message>
        <source>Let a column give a parameter, or a state&apos;s start</source>
        <translation>Prendi da una colonna un parametro o il valore iniziale di uno stato</translation>
    </message>
    <message>
        <source>Add</source>
        <translation>Aggiungi</translation>
    </message>
    <message>
        <source>Import data</source>
        <translation>Importa dati</translation>
    </message>
    <message>
        <source>Data (*.csv *.tsv *.txt *.dat *.prn *.xlsx *.xlsm);;All files (*)</source>
        <translation>Dati (*.csv *.tsv *.txt *.dat *.prn *.xlsx *.xlsm);;Tutti i file (*)</translation>
    </message>
    <message>
        <source>Nothing was changed.</source>
        <translation>Non è stato modificato nulla.</translation>
    </message>
    <message>
        <source>fresh</source>
        <translation>aggiornato</translation>
    </message>
    <message>
        <source>running</source>
        <translation>in corso</translation>
    </message>
    <message>
        <source>failed</source>
        <translation>fallito</translation>
    </message>
    <message>
        <source>stale</source>
        <translation>da aggiornare</translation>
    </message>
    <message>
        <source>Compiling</source>
        <translation>Compilazione</translation>
    </message>
    <message>
        <source>CSV files</source>
        <translation>File CSV</translation>
    </message>
    <message>
        <source>Excel workbooks</source>
        <translation>Cartelle di lavoro Excel</translation>
    </message>
    <message>
        <source>%1 files</source>
        <translation>File %1</translation>
    </message>
    <message>
        <source>Remove</source>
        <translation>Rimuovi</translation>
    </message>
    <message>
        <source>Not in this page</source>
        <translation>Non è in questa pagina</translation>
    </message>
    <message>
        <source>%1 is written.</source>
        <translation>%1 è stato scritto.</translation>
    </message>
</context>
<context>
    <name>retort::ActivityStrip</name>
    <message>
        <source>Problems</source>
        <translation>Problemi</translation>
    </message>
    <message>
        <source>No problems.</source>
        <translation>Nessun problema.</translation>
    </message>
    <message>
        <source>Cancel</source>
        <translation>Annulla</translation>
    </message>
    <message>
        <source>Stop, and keep what has been computed</source>
        <translation>Interrompi e conserva quanto già calcolato</translation>
    </message>
</context>
<context>
    <name>retort::AnalysisPanel</name>
    <message>
        <source>Orbit</source>
        <translation>Orbita</translation>
    </message>
    <message>
        <source>Run again</source>
        <translation>Riesegui</translation>
    </message>
    <message>
        <source>Run the analysis to its end</source>
        <translation>Esegui l&apos;analisi fino alla fine</translation>
    </message>
    <message>
        <source>of</source>
        <translation>di</translation>
    </message>
    <message>
        <source>Change model</source>
        <translation>Cambia modello</translation>
    </message>
    <message>
        <source>Compiling</source>
        <translation>Compilazione</translation>
    </message>
    <message>
        <source>%1 files</source>
        <translation>File %1</translation>
    </message>
    <message>
        <source>Profile</source>
        <translation>Profilo</translation>
    </message>
    <message>
        <source>Click on the plot to see what is there.</source>
        <translation>Fai clic sul grafico per vedere che cosa c&apos;è in quel punto.</translation>
    </message>
    <message>
        <source>The analysis cannot run: </source>
        <translation>Impossibile eseguire l&apos;analisi: </translation>
    </message>
    <message>
        <source>Computing…</source>
        <translation>Calcolo…</translation>
    </message>
    <message>
        <source>Exclude and refit (%1)</source>
        <translation>Escludi e riadatta (%1)</translation>
    </message>
    <message>
        <source>Table: %1</source>
        <translation>Tabella: %1</translation>
    </message>
    <message>
        <source>Change %1</source>
        <translation>Modifica %1</translation>
    </message>
    <message>
        <source>Complete the options on the right. F1 explains them.</source>
        <translation>Completa le opzioni a destra. F1 le spiega.</translation>
    </message>
</context>
<context>
    <name>retort::DataPanel</name>
    <message>
        <source>From the analysis %1</source>
        <translation>Dall&apos;analisi %1</translation>
    </message>
    <message>
        <source>From the data %1</source>
        <translation>Dai dati %1</translation>
    </message>
    <message>
        <source>Pasted text</source>
        <translation>Testo incollato</translation>
    </message>
    <message>
        <source>Exclude</source>
        <translation>Escludi</translation>
    </message>
    <message>
        <source>Keep the selected rows out of every analysis (Delete)</source>
        <translation>Escludi le righe selezionate da ogni analisi (Canc)</translation>
    </message>
    <message>
        <source>Include</source>
        <translation>Includi</translation>
    </message>
    <message>
        <source>Let the selected rows count again</source>
        <translation>Considera di nuovo le righe selezionate</translation>
    </message>
    <message>
        <source>Load again</source>
        <translation>Ricarica</translation>
    </message>
    <message>
        <source>Table</source>
        <translation>Tabella</translation>
    </message>
    <message>
        <source>Statistics</source>
        <translation>Statistiche</translation>
    </message>
    <message>
        <source>How it was read</source>
        <translation>Come è stato letto</translation>
    </message>
    <message>
        <source>Exclude rows</source>
        <translation>Escludi righe</translation>
    </message>
    <message>
        <source>Include rows</source>
        <translation>Includi righe</translation>
    </message>
    <message>
        <source>Import settings…</source>
        <translation>Opzioni di lettura…</translation>
    </message>
    <message>
        <source>Resample or join</source>
        <translation>Ricampiona o unisci</translation>
    </message>
    <message>
        <source>Make new data from this, on other times or with other data&apos;s columns</source>
        <translation>Crea nuovi dati da questi, su altri tempi o con colonne di altri dati</translation>
    </message>
    <message>
        <source>Work on this data</source>
        <translation>Lavora su questi dati</translation>
    </message>
    <message>
        <source>Plots</source>
        <translation>Grafici</translation>
    </message>
    <message>
        <source>The data cannot be used: </source>
        <translation>Impossibile usare i dati: </translation>
    </message>
    <message>
        <source>Loading…</source>
        <translation>Caricamento…</translation>
    </message>
    <message>
        <source>Drag across a trend, or select in the table, to pick rows. A click on a column&apos;s name draws it, and with Ctrl adds it.</source>
        <translation>Trascina su un andamento, o seleziona nella tabella, per scegliere le righe. Un clic sul nome di una colonna la traccia, con Ctrl la aggiunge.</translation>
    </message>
    <message>
        <source>Selected: %1.</source>
        <translation>Selezione: %1.</translation>
    </message>
    <message>
        <source>Selected: %1, from %2 to %3.</source>
        <translation>Selezione: %1, da %2 a %3.</translation>
    </message>
    <message>
        <source>Change %1</source>
        <translation>Modifica %1</translation>
    </message>
</context>
<context>
    <name>retort::DeskDiagram</name>
    <message>
        <source>The diagram in one parameter, the periods of its cycles, or the map in two parameters</source>
        <translation>Il diagramma in un parametro, i periodi dei suoi cicli, o la mappa in due parametri</translation>
    </message>
    <message>
        <source>Diagram</source>
        <translation>Diagramma</translation>
    </message>
    <message>
        <source>Period</source>
        <translation>Periodo</translation>
    </message>
    <message>
        <source>Map</source>
        <translation>Mappa</translation>
    </message>
    <message>
        <source>vs</source>
        <translation>vs</translation>
    </message>
    <message>
        <source>Move cursor</source>
        <translation>Sposta cursore</translation>
    </message>
    <message>
        <source>A map needs two params.</source>
        <translation>Una mappa richiede due param.</translation>
    </message>
    <message>
        <source>Declare a param to see how the steady states depend on it.</source>
        <translation>Dichiara un param per vedere come ne dipendono gli stati stazionari.</translation>
    </message>
    <message>
        <source>Computing…</source>
        <translation>Calcolo…</translation>
    </message>
    <message>
        <source>No cycle was found.</source>
        <translation>Nessun ciclo trovato.</translation>
    </message>
    <message>
        <source>Tick “Follow cycles” to see their periods.</source>
        <translation>Spunta “Segui i cicli” per vederne i periodi.</translation>
    </message>
    <message>
        <source>Go to point</source>
        <translation>Vai al punto</translation>
    </message>
    <message>
        <source>diagram: </source>
        <translation>diagramma: </translation>
    </message>
</context>
<context>
    <name>retort::DeskPanel</name>
    <message>
        <source>Typing</source>
        <translation>Digitazione</translation>
    </message>
    <message>
        <source>Trajectory</source>
        <translation>Traiettoria</translation>
    </message>
    <message>
        <source>Phase</source>
        <translation>Fase</translation>
    </message>
    <message>
        <source>vs</source>
        <translation>vs</translation>
    </message>
    <message>
        <source>Clear</source>
        <translation>Pulisci</translation>
    </message>
    <message>
        <source>Remove the earlier trajectories</source>
        <translation>Rimuovi le traiettorie precedenti</translation>
    </message>
    <message>
        <source>Steady states</source>
        <translation>Stati stazionari</translation>
    </message>
    <message>
        <source>The phase portrait, a profile at one time, or its map in space and time</source>
        <translation>Il ritratto di fase, un profilo a un istante, o la sua mappa nello spazio e nel tempo</translation>
    </message>
    <message>
        <source>Profile</source>
        <translation>Profilo</translation>
    </message>
    <message>
        <source>Map</source>
        <translation>Mappa</translation>
    </message>
    <message>
        <source>Load steady state</source>
        <translation>Carica stato stazionario</translation>
    </message>
    <message>
        <source>Compiling</source>
        <translation>Compilazione</translation>
    </message>
    <message>
        <source>Balances</source>
        <translation>Bilanci</translation>
    </message>
    <message>
        <source>From the model alone</source>
        <translation>Dal solo modello</translation>
    </message>
    <message>
        <source>cycle</source>
        <translation>ciclo</translation>
    </message>
    <message>
        <source>Change %1</source>
        <translation>Modifica %1</translation>
    </message>
    <message>
        <source>%1 is not a state, so a click cannot set it.</source>
        <translation>%1 non è uno stato, quindi un clic non può impostarlo.</translation>
    </message>
    <message>
        <source>Start trajectory</source>
        <translation>Avvia traiettoria</translation>
    </message>
</context>
<context>
    <name>retort::Document</name>
    <message>
        <source>Untitled</source>
        <translation>Senza titolo</translation>
    </message>
    <message>
        <source>Reload</source>
        <translation>Ricarica</translation>
    </message>
</context>
<context>
    <name>retort::DocumentFiles</name>
    <message>
        <source>Retort projects in one file, with their data</source>
        <translation>Progetti Retort in un solo file, con i dati</translation>
    </message>
    <message>
        <source>Save the changes to %1?</source>
        <translation>Salvare le modifiche a %1?</translation>
    </message>
    <message>
        <source>Retort projects</source>
        <translation>Progetti Retort</translation>
    </message>
    <message>
        <source>The project was not saved.</source>
        <translation>Il progetto non è stato salvato.</translation>
    </message>
    <message>
        <source>Give it a name that ends in .retort; its models are saved beside it.</source>
        <translation>Dagli un nome che termini in .retort; i suoi modelli sono salvati accanto.</translation>
    </message>
    <message>
        <source>Another program has changed %1. Replace its changes?</source>
        <translation>Un altro programma ha modificato %1. Sovrascrivere le sue modifiche?</translation>
    </message>
    <message>
        <source>Saving…</source>
        <translation>Salvataggio…</translation>
    </message>
    <message>
        <source>The project was not saved. Your edits are still here.</source>
        <translation>Il progetto non è stato salvato. Le tue modifiche sono ancora qui.</translation>
    </message>
    <message>
        <source>The file was not saved.</source>
        <translation>Il file non è stato salvato.</translation>
    </message>
    <message>
        <source>Give it a name that ends in .%1.</source>
        <translation>Usa un nome che termini in .%1.</translation>
    </message>
    <message>
        <source>PDF reports</source>
        <translation>Relazioni PDF</translation>
    </message>
    <message>
        <source>HTML reports</source>
        <translation>Relazioni HTML</translation>
    </message>
    <message>
        <source>Give it a name that ends in .pdf or .html.</source>
        <translation>Usa un nome che termini in .pdf o .html.</translation>
    </message>
    <message>
        <source>The report was written, and says that some of the project failed.</source>
        <translation>La relazione è stata scritta, e segnala che una parte del progetto è fallita.</translation>
    </message>
    <message>
        <source>Export as one file</source>
        <translation>Esporta in un solo file</translation>
    </message>
    <message>
        <source>Export report</source>
        <translation>Esporta la relazione</translation>
    </message>
    <message>
        <source>Convert the model</source>
        <translation>Converti il modello</translation>
    </message>
</context>
<context>
    <name>retort::ExportDialog</name>
    <message>
        <source>Export figure</source>
        <translation>Esporta figura</translation>
    </message>
    <message>
        <source>Save…</source>
        <translation>Salva…</translation>
    </message>
    <message>
        <source>&amp;Format</source>
        <translation>&amp;Formato</translation>
    </message>
    <message>
        <source>&amp;Width</source>
        <translation>&amp;Larghezza</translation>
    </message>
    <message>
        <source>&amp;Height</source>
        <translation>&amp;Altezza</translation>
    </message>
</context>
<context>
    <name>retort::FigureOutline</name>
    <message>
        <source>Parts of the figure</source>
        <translation>Parti della figura</translation>
    </message>
    <message>
        <source>Whole figure</source>
        <translation>Figura intera</translation>
    </message>
    <message>
        <source>Panel %1 %2</source>
        <translation>Pannello %1 %2</translation>
    </message>
    <message>
        <source>Arrow</source>
        <translation>Freccia</translation>
    </message>
</context>
<context>
    <name>retort::FigurePanel</name>
    <message>
        <source>Move note</source>
        <translation>Sposta nota</translation>
    </message>
    <message>
        <source>Reorder</source>
        <translation>Riordina</translation>
    </message>
    <message>
        <source>Add panel</source>
        <translation>Nuovo pannello</translation>
    </message>
    <message>
        <source>A new panel, from an analysis</source>
        <translation>Un nuovo pannello, da un&apos;analisi</translation>
    </message>
    <message>
        <source>Overlay</source>
        <translation>Sovrapponi</translation>
    </message>
    <message>
        <source>Draw another analysis in the chosen panel</source>
        <translation>Traccia un&apos;altra analisi nel pannello scelto</translation>
    </message>
    <message>
        <source>Note</source>
        <translation>Nota</translation>
    </message>
    <message>
        <source>Write in the chosen panel</source>
        <translation>Scrivi nel pannello scelto</translation>
    </message>
    <message>
        <source>Arrow</source>
        <translation>Freccia</translation>
    </message>
    <message>
        <source>Point at something in the chosen panel</source>
        <translation>Indica qualcosa nel pannello scelto</translation>
    </message>
    <message>
        <source>Move the chosen part forward</source>
        <translation>Sposta avanti la parte scelta</translation>
    </message>
    <message>
        <source>Move the chosen part back</source>
        <translation>Sposta indietro la parte scelta</translation>
    </message>
    <message>
        <source>Remove</source>
        <translation>Rimuovi</translation>
    </message>
    <message>
        <source>Remove the chosen part (Delete)</source>
        <translation>Rimuovi la parte scelta (Canc)</translation>
    </message>
    <message>
        <source>Remove from figure</source>
        <translation>Rimuovi dalla figura</translation>
    </message>
    <message>
        <source>Copy</source>
        <translation>Copia</translation>
    </message>
    <message>
        <source>Copy the picture</source>
        <translation>Copia l&apos;immagine</translation>
    </message>
    <message>
        <source>Drawing…</source>
        <translation>Disegno…</translation>
    </message>
    <message>
        <source>Export…</source>
        <translation>Esporta…</translation>
    </message>
    <message>
        <source>Save as PDF, SVG or PNG</source>
        <translation>Salva come PDF, SVG o PNG</translation>
    </message>
    <message>
        <source>In any text, write %1; %2 starts a new line.</source>
        <translation>In qualsiasi testo puoi scrivere %1; %2 va a capo.</translation>
    </message>
    <message>
        <source>Computing…</source>
        <translation>Calcolo…</translation>
    </message>
    <message>
        <source>%1 × %2 mm, with text of %3 points</source>
        <translation>%1 × %2 mm, con testo di %3 punti</translation>
    </message>
    <message>
        <source>Change %1</source>
        <translation>Modifica %1</translation>
    </message>
    <message>
        <source>note</source>
        <translation>nota</translation>
    </message>
    <message>
        <source>Add note</source>
        <translation>Aggiungi nota</translation>
    </message>
    <message>
        <source>PDF files</source>
        <translation>File PDF</translation>
    </message>
    <message>
        <source>SVG files</source>
        <translation>File SVG</translation>
    </message>
    <message>
        <source>PNG files</source>
        <translation>File PNG</translation>
    </message>
    <message>
        <source>The file was not saved.</source>
        <translation>Il file non è stato salvato.</translation>
    </message>
    <message>
        <source>Give it a name that ends in .pdf, .svg or .png.</source>
        <translation>Usa un nome che termini in .pdf, .svg o .png.</translation>
    </message>
</context>
<context>
    <name>retort::FigureView</name>
    <message>
        <source>Pointer at %1</source>
        <translation>Puntatore a %1</translation>
    </message>
</context>
<context>
    <name>retort::FileWatch</name>
    <message>
        <source>Reloading…</source>
        <translation>Ricaricamento…</translation>
    </message>
    <message>
        <source>Reloaded %1, which another program has changed.</source>
        <translation>Ricaricato %1, che un altro programma ha modificato.</translation>
    </message>
    <message>
        <source>Another program has changed %1, and you have unsaved edits there too.

Reloading replaces your edits; Undo brings them back.</source>
        <translation>Un altro programma ha modificato %1, dove hai anche modifiche non salvate.

Ricaricare sostituisce le tue modifiche; Annulla le ripristina.</translation>
    </message>
    <message>
        <source>&amp;Reload</source>
        <translation>&amp;Ricarica</translation>
    </message>
    <message>
        <source>&amp;Keep my edits</source>
        <translation>&amp;Mantieni le mie modifiche</translation>
    </message>
    <message>
        <source>%1 is no longer on disk. Save writes it again.</source>
        <translation>%1 non è più sul disco. Salva lo scrive di nuovo.</translation>
    </message>
    <message>
        <source>%1 has changed, but could not be reloaded: %2</source>
        <translation>%1 è cambiato, ma non è stato possibile ricaricarlo: %2</translation>
    </message>
</context>
<context>
    <name>retort::FormulaDialog</name>
    <message>
        <source>Derived column</source>
        <translation>Colonna derivata</translation>
    </message>
    <message>
        <source>such as log(a/b), or if(a &gt; 0, a, 0)</source>
        <translation>come log(a/b), o if(a &gt; 0, a, 0)</translation>
    </message>
    <message>
        <source>a column</source>
        <translation>una colonna</translation>
    </message>
    <message>
        <source>&amp;Name</source>
        <translation>&amp;Nome</translation>
    </message>
    <message>
        <source>&amp;Formula</source>
        <translation>&amp;Formula</translation>
    </message>
    <message>
        <source>&amp;Insert</source>
        <translation>&amp;Inserisci</translation>
    </message>
    <message>
        <source>A row that lacks a reading which the formula needs gets none.</source>
        <translation>Una riga priva di una lettura richiesta dalla formula resta senza valore.</translation>
    </message>
</context>
<context>
    <name>retort::GuidePanel</name>
    <message>
        <source>Edit</source>
        <translation>Modifica</translation>
    </message>
    <message>
        <source>Write the guide, in Markdown</source>
        <translation>Scrivi la guida, in Markdown</translation>
    </message>
    <message>
        <source>Guide</source>
        <translation>Guida</translation>
    </message>
    <message>
        <source>Notes</source>
        <translation>Note</translation>
    </message>
    <message>
        <source>Markdown. A link such as %1 opens an item and sets its values.</source>
        <translation>Markdown. Un collegamento come %1 apre un elemento e ne imposta i valori.</translation>
    </message>
    <message>
        <source>Title</source>
        <translation>Titolo</translation>
    </message>
    <message>
        <source>Author</source>
        <translation>Autore</translation>
    </message>
    <message>
        <source>Summary</source>
        <translation>Sintesi</translation>
    </message>
    <message>
        <source>Your notes and answers, in Markdown. They open the report.</source>
        <translation>Le tue note e risposte, in Markdown. Aprono la relazione.</translation>
    </message>
    <message>
        <source>This project has no guide yet. Edit writes one.</source>
        <translation>Questo progetto non ha ancora una guida. Scrivila con Modifica.</translation>
    </message>
</context>
<context>
    <name>retort::ImportDialog</name>
    <message>
        <source>Import</source>
        <translation>Importa</translation>
    </message>
    <message>
        <source>Another file…</source>
        <translation>Altro file…</translation>
    </message>
    <message>
        <source>As it is read</source>
        <translation>Come viene letto</translation>
    </message>
    <message>
        <source>As it stands in the file</source>
        <translation>Come appare nel file</translation>
    </message>
    <message>
        <source>Import %1</source>
        <translation>Importa %1</translation>
    </message>
    <message>
        <source>Reading</source>
        <translation>Lettura</translation>
    </message>
    <message>
        <source>Reading…</source>
        <translation>Lettura…</translation>
    </message>
    <message>
        <source>Row %1 cannot be read: </source>
        <translation>Impossibile leggere la riga %1: </translation>
    </message>
    <message>
        <source>The file cannot be read: </source>
        <translation>Impossibile leggere il file: </translation>
    </message>
    <message>
        <source>Check: %1.</source>
        <translation>Verifica: %1.</translation>
    </message>
    <message>
        <source>Please choose:</source>
        <translation>Scegli:</translation>
    </message>
</context>
<context>
    <name>retort::LegendList</name>
    <message>
        <source>Entries of the legend</source>
        <translation>Voci della legenda</translation>
    </message>
    <message>
        <source>Untick what is not to be drawn. Double-click an entry to rename it.</source>
        <translation>Togli la spunta a ciò che non va tracciato. Fai doppio clic su una voce per rinominarla.</translation>
    </message>
</context>
<context>
    <name>retort::LinkedPages</name>
    <message>
        <source>Exclude and refit</source>
        <translation>Escludi e riadatta</translation>
    </message>
    <message>
        <source>Fit the model again without the selected rows (Delete)</source>
        <translation>Adatta di nuovo il modello senza le righe selezionate (Canc)</translation>
    </message>
    <message>
        <source>Plots</source>
        <translation>Grafici</translation>
    </message>
    <message>
        <source>Findings</source>
        <translation>Risultati</translation>
    </message>
    <message>
        <source>Click or drag in a plot to ask about other rows.</source>
        <translation>Fai clic o trascina in un grafico per esaminare altre righe.</translation>
    </message>
    <message>
        <source>Contributions</source>
        <translation>Contributi</translation>
    </message>
    <message>
        <source>The contributions of the selection were not computed; those shown are older.</source>
        <translation>I contributi della selezione non sono stati calcolati; quelli mostrati sono precedenti.</translation>
    </message>
</context>
<context>
    <name>retort::MainWindow</name>
    <message>
        <source>No copy for recovery could be kept: %1</source>
        <translation>Impossibile conservare una copia di recupero: %1</translation>
    </message>
    <message>
        <source>&amp;File</source>
        <translation>&amp;File</translation>
    </message>
    <message>
        <source>&amp;New model</source>
        <translation>&amp;Nuovo modello</translation>
    </message>
    <message>
        <source>&amp;Open…</source>
        <translation>&amp;Apri…</translation>
    </message>
    <message>
        <source>Open &amp;recent</source>
        <translation>Apri &amp;recenti</translation>
    </message>
    <message>
        <source>&amp;Import data…</source>
        <translation>&amp;Importa dati…</translation>
    </message>
    <message>
        <source>&amp;Save</source>
        <translation>&amp;Salva</translation>
    </message>
    <message>
        <source>Save &amp;as…</source>
        <translation>Salva c&amp;on nome…</translation>
    </message>
    <message>
        <source>Export as one &amp;file…</source>
        <translation>Esporta in un solo &amp;file…</translation>
    </message>
    <message>
        <source>&amp;Export report…</source>
        <translation>Es&amp;porta relazione…</translation>
    </message>
    <message>
        <source>&amp;Close project</source>
        <translation>&amp;Chiudi progetto</translation>
    </message>
    <message>
        <source>&amp;Quit</source>
        <translation>&amp;Esci</translation>
    </message>
    <message>
        <source>&amp;Edit</source>
        <translation>&amp;Modifica</translation>
    </message>
    <message>
        <source>&amp;Paste as data…</source>
        <translation>&amp;Incolla come dati…</translation>
    </message>
    <message>
        <source>&amp;View</source>
        <translation>&amp;Visualizza</translation>
    </message>
    <message>
        <source>&amp;Follow the desktop</source>
        <translation>Come il &amp;sistema</translation>
    </message>
    <message>
        <source>&amp;Light</source>
        <translation>&amp;Chiaro</translation>
    </message>
    <message>
        <source>&amp;Dark</source>
        <translation>Sc&amp;uro</translation>
    </message>
    <message>
        <source>L&amp;anguage</source>
        <translation>&amp;Lingua</translation>
    </message>
    <message>
        <source>The language changes when Retort is next started.</source>
        <translation>La lingua cambierà al prossimo avvio di Retort.</translation>
    </message>
    <message>
        <source>&amp;Help</source>
        <translation>&amp;Aiuto</translation>
    </message>
    <message>
        <source>&amp;Help on what is shown</source>
        <translation>&amp;Aiuto su questa vista</translation>
    </message>
    <message>
        <source>&amp;Tutorial</source>
        <translation>&amp;Tutorial</translation>
    </message>
    <message>
        <source>Model &amp;language</source>
        <translation>&amp;Linguaggio dei modelli</translation>
    </message>
    <message>
        <source>&amp;Manual</source>
        <translation>&amp;Manuale</translation>
    </message>
    <message>
        <source>&amp;About Retort</source>
        <translation>&amp;Informazioni su Retort</translation>
    </message>
    <message>
        <source>About Retort</source>
        <translation>Informazioni su Retort</translation>
    </message>
    <message>
        <source>Retort %1, a workbench for process models.

Built with Qt, Eigen, SUNDIALS and QCustomPlot, whose GNU General Public License applies to this program.</source>
        <translation>Retort %1, un banco di lavoro per modelli di processo.

Realizzato con Qt, Eigen, SUNDIALS e QCustomPlot, la cui GNU General Public License si applica a questo programma.</translation>
    </message>
    <message>
        <source>Discard this unsaved work for good?</source>
        <translation>Scartare definitivamente questo lavoro non salvato?</translation>
    </message>
    <message>
        <source>Projects and models (*.retort *.retortz *.model *.ode);;All files (*)</source>
        <translation>Progetti e modelli (*.retort *.retortz *.model *.ode);;Tutti i file (*)</translation>
    </message>
    <message>
        <source>Nothing was imported.</source>
        <translation>Non è stato importato nulla.</translation>
    </message>
    <message>
        <source>Copy some cells or lines of text first.</source>
        <translation>Copia prima alcune celle o righe di testo.</translation>
    </message>
    <message>
        <source>Pasted text has a limit of %1 MB; save it as a file and import that.</source>
        <translation>Il testo incollato ha un limite di %1 MB; salvalo in un file e importa quello.</translation>
    </message>
    <message>
        <source>Opening…</source>
        <translation>Apertura…</translation>
    </message>
    <message>
        <source>The file could not be opened.</source>
        <translation>Impossibile aprire il file.</translation>
    </message>
    <message>
        <source>The work could not be recovered.</source>
        <translation>Impossibile recuperare il lavoro.</translation>
    </message>
    <message>
        <source>Rese&amp;t the example</source>
        <translation>Ripris&amp;tina l&apos;esempio</translation>
    </message>
    <message>
        <source>&amp;Undo: %1</source>
        <translation>&amp;Annulla: %1</translation>
    </message>
    <message>
        <source>&amp;Undo</source>
        <translation>&amp;Annulla</translation>
    </message>
    <message>
        <source>&amp;Redo: %1</source>
        <translation>&amp;Ripeti: %1</translation>
    </message>
    <message>
        <source>&amp;Redo</source>
        <translation>&amp;Ripeti</translation>
    </message>
    <message>
        <source>Reset</source>
        <translation>Ripristina</translation>
    </message>
    <message>
        <source>Re&amp;vert to the saved file</source>
        <translation>Torna al file sal&amp;vato</translation>
    </message>
    <message>
        <source>There is unsaved work on %1. Recover it?</source>
        <translation>C&apos;è del lavoro non salvato su %1. Recuperarlo?</translation>
    </message>
    <message>
        <source>The project&apos;s file has changed since this work was left.</source>
        <translation>Il file del progetto è cambiato dopo l&apos;interruzione di questo lavoro.</translation>
    </message>
    <message>
        <source>The work is recovered as a new project, so that both are kept.</source>
        <translation>Il lavoro è recuperato come nuovo progetto, così restano entrambi.</translation>
    </message>
    <message>
        <source>Discard the unsaved changes?</source>
        <translation>Scartare le modifiche non salvate?</translation>
    </message>
    <message>
        <source>Revert</source>
        <translation>Ritorno al file salvato</translation>
    </message>
</context>
<context>
    <name>retort::ModelEditor</name>
    <message>
        <source>Model text</source>
        <translation>Testo del modello</translation>
    </message>
</context>
<context>
    <name>retort::NamesButton</name>
    <message>
        <source>What is drawn</source>
        <translation>Cosa tracciare</translation>
    </message>
</context>
<context>
    <name>retort::NumberEdit</name>
    <message>
        <source>Enter a number, such as 2.5 or 1e-3</source>
        <translation>Inserisci un numero, come 2.5 o 1e-3</translation>
    </message>
</context>
<context>
    <name>retort::OptionsForm</name>
    <message>
        <source> Write them as a, b, 0.2; c, d, 0.4.</source>
        <translation> Scrivile come a, b, 0.2; c, d, 0.4.</translation>
    </message>
    <message>
        <source> Put ; between them.</source>
        <translation> Separa le voci con ;.</translation>
    </message>
    <message>
        <source>More options</source>
        <translation>Altre opzioni</translation>
    </message>
    <message>
        <source>Show the options that are rarely needed</source>
        <translation>Mostra le opzioni che servono di rado</translation>
    </message>
    <message>
        <source>Enter %1</source>
        <translation>Inserisci %1</translation>
    </message>
</context>
<context>
    <name>retort::PlotCard</name>
    <message>
        <source>Pin</source>
        <translation>Fissa</translation>
    </message>
    <message>
        <source>Keep these curves for comparison</source>
        <translation>Conserva queste curve per un confronto</translation>
    </message>
    <message>
        <source>Unpin</source>
        <translation>Libera</translation>
    </message>
    <message>
        <source>Remove the pinned curves</source>
        <translation>Rimuovi le curve fissate</translation>
    </message>
    <message>
        <source>Fit</source>
        <translation>Adatta</translation>
    </message>
    <message>
        <source>Show everything again (Home)</source>
        <translation>Mostra di nuovo tutto (Home)</translation>
    </message>
    <message>
        <source>Export</source>
        <translation>Esporta</translation>
    </message>
    <message>
        <source>Export, copy and scales</source>
        <translation>Esportazione, copia e scale</translation>
    </message>
    <message>
        <source>Export as PDF, SVG or PNG…</source>
        <translation>Esporta come PDF, SVG o PNG…</translation>
    </message>
    <message>
        <source>Copy picture</source>
        <translation>Copia immagine</translation>
    </message>
    <message>
        <source>Save numbers as CSV…</source>
        <translation>Salva i numeri in CSV…</translation>
    </message>
    <message>
        <source>Compose a report figure from this</source>
        <translation>Componi una figura per la relazione</translation>
    </message>
    <message>
        <source>Logarithmic x axis</source>
        <translation>Asse x logaritmico</translation>
    </message>
    <message>
        <source>Logarithmic y axis</source>
        <translation>Asse y logaritmico</translation>
    </message>
    <message>
        <source>Mend the errors to see this plot</source>
        <translation>Correggi gli errori per vedere il grafico</translation>
    </message>
    <message>
        <source>Stale: mend the errors to redraw</source>
        <translation>Da aggiornare: correggi gli errori</translation>
    </message>
    <message>
        <source>pin %1</source>
        <translation>fissata %1</translation>
    </message>
</context>
<context>
    <name>retort::ProjectMenu</name>
    <message>
        <source>&amp;Project</source>
        <translation>&amp;Progetto</translation>
    </message>
    <message>
        <source>Add &amp;model</source>
        <translation>Aggiungi &amp;modello</translation>
    </message>
    <message>
        <source>&amp;Import data…</source>
        <translation>&amp;Importa dati…</translation>
    </message>
    <message>
        <source>Add &amp;figure</source>
        <translation>Aggiungi &amp;figura</translation>
    </message>
    <message>
        <source>&amp;Rename…</source>
        <translation>&amp;Rinomina…</translation>
    </message>
    <message>
        <source>&amp;Duplicate</source>
        <translation>&amp;Duplica</translation>
    </message>
    <message>
        <source>Remo&amp;ve</source>
        <translation>Rimuo&amp;vi</translation>
    </message>
    <message>
        <source>Run &amp;all analyses</source>
        <translation>Esegui tutte le &amp;analisi</translation>
    </message>
    <message>
        <source>&amp;Cancel running jobs</source>
        <translation>Annulla i &amp;calcoli in corso</translation>
    </message>
    <message>
        <source>Add %1</source>
        <translation>Aggiungi %1</translation>
    </message>
    <message>
        <source>First add the model or import the data that it needs.</source>
        <translation>Prima aggiungi il modello o importa i dati che servono.</translation>
    </message>
</context>
<context>
    <name>retort::ProjectTree</name>
    <message>
        <source>Project</source>
        <translation>Progetto</translation>
    </message>
    <message>
        <source>Models</source>
        <translation>Modelli</translation>
    </message>
    <message>
        <source>Data</source>
        <translation>Dati</translation>
    </message>
    <message>
        <source>Analyses</source>
        <translation>Analisi</translation>
    </message>
    <message>
        <source>Figures</source>
        <translation>Figure</translation>
    </message>
</context>
<context>
    <name>retort::SelectionBar</name>
    <message>
        <source>Clear</source>
        <translation>Pulisci</translation>
    </message>
    <message>
        <source>Select nothing (Esc in a plot)</source>
        <translation>Deseleziona tutto (Esc in un grafico)</translation>
    </message>
</context>
<context>
    <name>retort::SheetView</name>
    <message>
        <source>The figure as it is exported</source>
        <translation>La figura come viene esportata</translation>
    </message>
    <message>
        <source>Add a panel to begin.</source>
        <translation>Aggiungi un pannello per iniziare.</translation>
    </message>
</context>
<context>
    <name>retort::SignalDialog</name>
    <message>
        <source>Signal for %1</source>
        <translation>Segnale per %1</translation>
    </message>
    <message>
        <source>Step</source>
        <translation>Gradino</translation>
    </message>
    <message>
        <source>Pulse</source>
        <translation>Impulso</translation>
    </message>
    <message>
        <source>Ramp</source>
        <translation>Rampa</translation>
    </message>
    <message>
        <source>Sine</source>
        <translation>Sinusoide</translation>
    </message>
    <message>
        <source>Random steps</source>
        <translation>Gradini casuali</translation>
    </message>
    <message>
        <source>Expression in t</source>
        <translation>Espressione in t</translation>
    </message>
    <message>
        <source>&amp;Shape</source>
        <translation>&amp;Forma</translation>
    </message>
    <message>
        <source>It may use t, constants and parameters. Here %1 stands for its slider&apos;s value.</source>
        <translation>Può usare t, costanti e parametri. Qui %1 indica il valore del suo cursore.</translation>
    </message>
</context>
<context>
    <name>retort::StartPage</name>
    <message>
        <source>New model</source>
        <translation>Nuovo modello</translation>
    </message>
    <message>
        <source>Import data…</source>
        <translation>Importa dati…</translation>
    </message>
    <message>
        <source>Open…</source>
        <translation>Apri…</translation>
    </message>
    <message>
        <source>Write a process model once, as equations. Simulate it live and map its bifurcations. Drop plant data here to explore and monitor it.</source>
        <translation>Scrivi un modello di processo una sola volta, come equazioni. Simulalo dal vivo e mappane le biforcazioni. Trascina qui i dati d&apos;impianto per esplorarli e monitorarli.</translation>
    </message>
    <message>
        <source>Recent files</source>
        <translation>File recenti</translation>
    </message>
    <message>
        <source>Examples</source>
        <translation>Esempi</translation>
    </message>
    <message>
        <source>None yet.</source>
        <translation>Ancora nessuno.</translation>
    </message>
    <message>
        <source>Recover</source>
        <translation>Recupera</translation>
    </message>
    <message>
        <source>Discard</source>
        <translation>Scarta</translation>
    </message>
    <message>
        <source>Retort ended with unsaved work: %1</source>
        <translation>Retort si è chiuso con lavoro non salvato: %1</translation>
    </message>
</context>
<context>
    <name>retort::SteadyList</name>
    <message>
        <source>Steady states</source>
        <translation>Stati stazionari</translation>
    </message>
    <message>
        <source>and %1 more</source>
        <translation>e altri %1</translation>
    </message>
    <message>
        <source>None inside the states&apos; ranges.</source>
        <translation>Nessuno negli intervalli degli stati.</translation>
    </message>
    <message>
        <source>None found.</source>
        <translation>Nessuno trovato.</translation>
    </message>
    <message>
        <source>Click to start the trajectory here</source>
        <translation>Fai clic per far partire da qui la traiettoria</translation>
    </message>
</context>
<context>
    <name>retort::TablePage</name>
    <message>
        <source>Only selected rows</source>
        <translation>Solo righe selezionate</translation>
    </message>
    <message>
        <source>Copy</source>
        <translation>Copia</translation>
    </message>
    <message>
        <source>Export…</source>
        <translation>Esporta…</translation>
    </message>
    <message>
        <source>Save the whole table, with all digits, as CSV or .xlsx</source>
        <translation>Salva l&apos;intera tabella, con tutte le cifre, come CSV o .xlsx</translation>
    </message>
    <message>
        <source>Use as data</source>
        <translation>Usa come dati</translation>
    </message>
    <message>
        <source>Add this table to the project&apos;s data; it follows the analysis</source>
        <translation>Aggiungi questa tabella ai dati del progetto; si aggiorna con l&apos;analisi</translation>
    </message>
    <message>
        <source>Nothing was copied.</source>
        <translation>Non è stato copiato nulla.</translation>
    </message>
    <message>
        <source>The limit is %L1 cells; export the table instead.</source>
        <translation>Il limite è di %L1 celle; esporta invece la tabella.</translation>
    </message>
</context>
<context>
    <name>retort::TickDialog</name>
    <message>
        <source>Choose</source>
        <translation>Scegli</translation>
    </message>
    <message>
        <source>Find a name</source>
        <translation>Trova un nome</translation>
    </message>
    <message>
        <source>All</source>
        <translation>Tutti</translation>
    </message>
    <message>
        <source>Tick all that are listed</source>
        <translation>Spunta tutti quelli elencati</translation>
    </message>
    <message>
        <source>None</source>
        <translation>Nessuno</translation>
    </message>
    <message>
        <source>Untick all that are listed</source>
        <translation>Togli la spunta a tutti quelli elencati</translation>
    </message>
    <message>
        <source>%1 of %2 ticked</source>
        <translation>Spuntati: %1 su %2</translation>
    </message>
    <message>
        <source>; at most %1 are allowed</source>
        <translation>; il massimo è %1</translation>
    </message>
</context>
<context>
    <name>retort::ValueList</name>
    <message>
        <source>Find a name</source>
        <translation>Trova un nome</translation>
    </message>
    <message>
        <source>Find further ones by name, above.</source>
        <translation>Trova gli altri per nome, qui sopra.</translation>
    </message>
    <message>
        <source>Parameters</source>
        <translation>Parametri</translation>
    </message>
    <message>
        <source>Initial values</source>
        <translation>Valori iniziali</translation>
    </message>
    <message>
        <source>Constants</source>
        <translation>Costanti</translation>
    </message>
    <message>
        <source>Reset</source>
        <translation>Ripristina</translation>
    </message>
    <message>
        <source>Go back to the values in the model&apos;s text</source>
        <translation>Torna ai valori nel testo del modello</translation>
    </message>
    <message>
        <source>Reset, or follow a signal</source>
        <translation>Ripristina, o segui un segnale</translation>
    </message>
    <message>
        <source>from the column %1</source>
        <translation>dalla colonna %1</translation>
    </message>
    <message>
        <source>Follow a signal…</source>
        <translation>Segui un segnale…</translation>
    </message>
    <message>
        <source>Remove the signal</source>
        <translation>Rimuovi il segnale</translation>
    </message>
    <message>
        <source>Reset to the value in the text</source>
        <translation>Ripristina il valore del testo</translation>
    </message>
    <message>
        <source>The model no longer has these names</source>
        <translation>Il modello non ha più questi nomi</translation>
    </message>
    <message>
        <source>Forget %1</source>
        <translation>Dimentica %1</translation>
    </message>
</context>
<context>
    <name>retort::Workspace</name>
    <message>
        <source>This project is empty. Add a model or data from the Project menu.</source>
        <translation>Questo progetto è vuoto. Aggiungi un modello o dei dati dal menu Progetto.</translation>
    </message>
    <message>
        <source>Add or change</source>
        <translation>Aggiungi o cambia</translation>
    </message>
    <message>
        <source>Add, rename or remove models, data, analyses and figures</source>
        <translation>Aggiungi, rinomina o rimuovi modelli, dati, analisi e figure</translation>
    </message>
    <message>
        <source>&amp;Guide and notes</source>
        <translation>&amp;Guida e note</translation>
    </message>
    <message>
        <source>Add model</source>
        <translation>Aggiungi modello</translation>
    </message>
    <message>
        <source>Duplicate</source>
        <translation>Duplica</translation>
    </message>
    <message>
        <source>Remove %1</source>
        <translation>Rimuovi %1</translation>
    </message>
    <message>
        <source>Add</source>
        <translation>Aggiungi</translation>
    </message>
    <message>
        <source>Writing</source>
        <translation>Scrittura</translation>
    </message>
    <message>
        <source>Nothing was changed.</source>
        <translation>Non è stato modificato nulla.</translation>
    </message>
    <message>
        <source>A design writes its closed loop anew. Open that loop on the desk, and work on the copy.</source>
        <translation>Una sintesi del controllo riscrive ogni volta il suo anello chiuso. Apri quell&apos;anello sul banco e lavora sulla copia.</translation>
    </message>
    <message>
        <source>Apply to model</source>
        <translation>Applica al modello</translation>
    </message>
    <message>
        <source>Add %1</source>
        <translation>Aggiungi %1</translation>
    </message>
    <message>
        <source>Change import settings</source>
        <translation>Modifica opzioni di lettura</translation>
    </message>
    <message>
        <source>Following the link…</source>
        <translation>Apertura del collegamento…</translation>
    </message>
    <message>
        <source>Follow the guide to %1</source>
        <translation>Segui la guida a %1</translation>
    </message>
    <message>
        <source>This link of the guide does not work, and nothing was changed.</source>
        <translation>Questo collegamento della guida non funziona, e non è stato modificato nulla.</translation>
    </message>
    <message>
        <source>Rename</source>
        <translation>Rinomina</translation>
    </message>
    <message>
        <source>New name</source>
        <translation>Nuovo nome</translation>
    </message>
    <message>
        <source>The name was not changed.</source>
        <translation>Il nome non è stato cambiato.</translation>
    </message>
    <message>
        <source>Rename to</source>
        <translation>Rinomina in</translation>
    </message>
    <message>
        <source>part of %1</source>
        <translation>parte di %1</translation>
    </message>
    <message>
        <source>Also removed: %1. Undo brings all back.</source>
        <translation>Rimossi anche: %1. Annulla ripristina tutto.</translation>
    </message>
    <message>
        <source>Change the unit of t</source>
        <translation>Cambia l&apos;unità di t</translation>
    </message>
</context>
</TS>
