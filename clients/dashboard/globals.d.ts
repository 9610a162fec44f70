/** Chart.js is loaded as a classic script, ahead of the modules. */
declare const Chart: typeof import('chart.js').Chart;
