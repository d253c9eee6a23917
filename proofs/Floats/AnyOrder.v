(** The bound on a tree depends only on its terms and its depth, and so holds for any order of operations. *)

From Coq Require Import Reals List Permutation Lia Lra.
From PPIGD Require Import Statements Operators FloatStatements Expressions Totals.
Import ListNotations.
Open Scope R_scope.

(** * Multiplying out *)

Definition cross {A} (a b : list (list A)) : list (list A) := flat_map (fun s => map (app s) b) a.

Lemma terms_unfold {A} (e : tree A) : terms e =
  match e with
  | Leaf a => [[a]]
  | Sum a b => terms a ++ terms b
  | Product a b => cross (terms a) (terms b)
  | Fused a b c => cross (terms a) (terms b) ++ terms c
  end.
Proof. now destruct e. Qed.

Lemma joined_length {A} (a b : list A) : length (a ++ b) = (length a + length b)%nat.
Proof. induction a; simpl; congruence. Qed.

Lemma mapped_length {A B} (f : A -> B) l : length (map f l) = length l.
Proof. induction l; simpl; congruence. Qed.

Lemma cross_length {A} (a b : list (list A)) : length (cross a b) = (length a * length b)%nat.
Proof. induction a; simpl; [| rewrite joined_length, mapped_length]; congruence. Qed.

Lemma in_cross {A} (a b : list (list A)) s t : In s a -> In t b -> In (s ++ t) (cross a b).
Proof. intros Hs Ht. apply in_flat_map. exists s. auto using in_map. Qed.

Lemma total_cross {A} (f : A -> R) a b :
  total (cross a b) (multiplied f) = total a (multiplied f) * total b (multiplied f).
Proof.
  unfold cross. rewrite total_flat_map, Rmult_comm, <- total_scale. apply total_ext. intros s _.
  rewrite total_map, Rmult_comm, <- total_scale. apply total_ext. intros. apply multiplied_app.
Qed.

Lemma exactly_terms {A} (f : A -> R) e : exactly f e = total (terms e) (multiplied f).
Proof.
  unfold exactly. induction e; rewrite terms_unfold, ?total_app, ?total_cross; simpl; [ring | congruence ..].
Qed.

Theorem depth_bound_holds : depth_bound.
Proof. intros e. unfold depth. induction e; rewrite terms_unfold, ?joined_length, ?cross_length; simpl; nia. Qed.

(** * Counting the roundings *)

(** One more than the roundings in a product of these factors. *)
Definition cost (term : list number) : nat := list_sum (map (fun a => S (roundings_of a)) term).

Lemma cost_app s t : cost (s ++ t) = (cost s + cost t)%nat.
Proof. unfold cost. now rewrite map_app, list_sum_app. Qed.

Lemma cost_permutation s t : Permutation s t -> cost s = cost t.
Proof. unfold cost. induction 1; simpl in *; lia. Qed.

(** Follow the costlier side of each sum, and both sides of each product. *)
Lemma costliest_term e : exists t, In t (terms e) /\ (roundings roundings_of e < cost t + depth e)%nat.
Proof.
  unfold roundings, depth.
  induction e as [a | a (s & Hs & Ha) b (t & Ht & Hb) | a (s & Hs & Ha) b (t & Ht & Hb)
                    | a (s & Hs & Ha) b (t & Ht & Hb) c (v & Hv & Hc)]; rewrite terms_unfold; cbn [fold].
  - exists [a]. split; [now left | unfold cost; simpl; lia].
  - destruct (Nat.le_ge_cases (cost t) (cost s)); [exists s | exists t]; (split; [auto using in_or_app | lia]).
  - exists (s ++ t). rewrite cost_app. split; [now apply in_cross | lia].
  - pose proof (cost_app s t). destruct (Nat.le_ge_cases (cost v) (cost (s ++ t))); [exists (s ++ t) | exists v].
    all: split; [auto using in_or_app, in_cross | lia].
Qed.

(** * Any order *)

Lemma total_rearranged {A} (f : A -> R) listed wanted :
  Forall2 (@Permutation A) listed wanted -> total listed (multiplied f) = total wanted (multiplied f).
Proof. induction 1; simpl; [| f_equal]; auto using multiplied_permutation. Qed.

Lemma cost_rearranged listed wanted s :
  Forall2 (@Permutation _) listed wanted -> In s listed -> exists t, In t wanted /\ cost s = cost t.
Proof.
  induction 1 as [| s' t listed wanted H _ IH]; [easy |]. intros [-> | (v & Hv & Hcost)%IH].
  - exists t. auto using in_eq, cost_permutation.
  - exists v. auto using in_cons.
Qed.

(** [tracks], for a sum of products. *)
Definition tracks_terms (k : nat) (wanted : list (list number)) : R -> Prop :=
  tracks k (total wanted (multiplied size_of)) (total wanted (multiplied reach_of)) (total wanted (multiplied meant)).

Lemma sums_to_cases D c wanted result : sums_to D wanted result -> (forall t, In t wanted -> (cost t <= c)%nat) ->
  (wanted = [] /\ result = 0) \/ exists k, (k < c + D)%nat /\ tracks_terms k wanted result.
Proof.
  intros [H | (e & listed & Hterms & Hfactors & Hdepth & ->)] Hcost; [now left | right].
  exists (roundings roundings_of e). split.
  - destruct (costliest_term e) as (s & Hs%(Permutation_in _ Hterms) & Hcount).
    destruct (cost_rearranged _ _ _ Hfactors Hs) as (t & Ht%Hcost & Hsame). lia.
  - unfold tracks_terms.
    rewrite <- !(total_rearranged _ _ _ Hfactors), <- !(total_permutation _ _ _ Hterms), <- !exactly_terms.
    apply tree_tracks.
Qed.

Lemma tracks_no_terms k : tracks_terms k [] 0.
Proof. unfold tracks_terms. simpl. rewrite <- Rabs_R0 at 1. apply tracks_exact. rewrite Rabs_R0. lra. Qed.

Lemma sums_to_tracks D c wanted result : sums_to D wanted result -> (forall t, In t wanted -> (cost t <= S c)%nat) ->
  tracks_terms (c + D) wanted result.
Proof.
  intros H Hcost. destruct (sums_to_cases _ _ _ _ H Hcost) as [[-> ->] | (k & Hk & Htracks)].
  - apply tracks_no_terms.
  - apply tracks_weaken with (1 := Htracks); [lia | lra].
Qed.

(** The form in which the bounds are stated: with the size and the value by other names, and any larger reach. *)
Lemma tracks_restated k wanted result size reach exact : tracks_terms k wanted result ->
  total wanted (multiplied size_of) = size -> total wanted (multiplied reach_of) <= reach ->
  total wanted (multiplied meant) = exact -> tracks k size reach exact result.
Proof. intros H <- Hreach <-. now apply tracks_weaken with (1 := H). Qed.

Lemma size_of_term t : multiplied size_of t = Rabs (multiplied meant t).
Proof. apply multiplied_abs. Qed.

Lemma reach_of_term t : 1 <= multiplied reach_of t.
Proof. apply multiplied_ge_one. intros. apply Rmax_l. Qed.
